import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ModelError } from "../model/problem.ts";
import { readFixture } from "../testing/fixtures.ts";
import { packLink, unpackLink } from "./share-link.ts";

const { model } = readFixture("version-1.petri.json");
const linkTo = (data) => `#model=1.${deflateSync(data).toString("base64url")}`;

test("a link holds the whole model with its experiment, also once mail has wrapped it", async () => {
  const link = await packLink(model);
  expect(link).toMatch(/^model=1\.[\w-]+$/);
  expect((await unpackLink(`#${link.replace(/.{70}/g, "$&%0A")}).`)).model).toEqual(model);
});

test("a link of version 1 goes on opening", async () => {
  expect(
    (
      await unpackLink(
        "#model=1.eJwdyTEKgDAMBdC7_DmLay7hAcSh6BcKTVPS4CLeXfCt78HlYSWhGMyozd0guBmzeocugl6MUKzthODkPKKO_BMQsNHYc0K3_f0ADw4Z_w",
      )
    ).model.name,
  ).toBe("Old");
});

test("a newer link, one that is no model and one that unpacks too far are refused", async () => {
  await expect(unpackLink("#model=2.AAAA")).rejects.toThrow(/version 2/);
  await expect(unpackLink(linkTo("null"))).rejects.toThrow(/damaged/);
  await expect(unpackLink(linkTo(Buffer.alloc(60 * 2 ** 20)))).rejects.toThrow(/more than 50 MB/);
});

test("a link that is cut or changed never opens as another model", async () => {
  const link = await packLink(model);
  const damage = fc.tuple(fc.nat(link.length - 3), fc.constantFrom(1, 5, 9999));
  await fc.assert(
    fc.asyncProperty(damage, async ([at, cut]) => {
      const outcome = await unpackLink(`${link.slice(0, at)}0${link.slice(at + cut)}`).catch(
        (e) => e,
      );
      if (!(outcome instanceof ModelError)) expect(outcome.model).toEqual(model);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("no link is made that is too long for Firefox", async () => {
  const description = randomBytes(850_000).toString("base64");
  await expect(packLink({ ...model, description })).rejects.toThrow(/too (large|long)/);
});
