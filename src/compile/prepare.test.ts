import { expect, test } from "vitest";
import { webShop } from "../examples/web-shop.ts";
import { prepareReleasable } from "./prepare.ts";

test("a net that has been released comes back the same, and then stays", () => {
  const { compiled, releaseNet } = prepareReleasable(webShop());
  const before = compiled.net;
  releaseNet();
  const after = compiled.net;
  expect(after).not.toBe(before);
  expect(after).toEqual(before);
  expect(compiled.net).toBe(after);
});
