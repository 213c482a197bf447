import { expect, test } from "vitest";
import { webShop } from "../examples/web-shop.ts";
import { prepareSheddable } from "./prepare.ts";

test("a net that has been shed comes back the same, and then stays", () => {
  const { compiled, shed } = prepareSheddable(webShop());
  const before = compiled.net;
  shed();
  const after = compiled.net;
  expect(after).not.toBe(before);
  expect(after).toEqual(before);
  expect(compiled.net).toBe(after);
});
