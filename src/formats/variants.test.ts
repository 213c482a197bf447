import { describe, expect, test } from "vitest";
import { FIXTURES, fixtureText, readFixture } from "../testing/fixtures.ts";
import { checkSize } from "./decode.ts";
import { writeNative } from "./native/write.ts";

const western = (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");
const declared = (text, encoding) => text.replace('encoding="UTF-8"', `encoding="${encoding}"`);

const VARIANTS = Object.entries({
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "blank lines around it": (text) => `\n\n${text}\n\n`,
  "UTF-16 LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16 BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Windows-1252, declared": (text) => western(declared(text, "windows-1252")),
  "Windows-1252, declared as Latin-1": (text) => western(declared(text, "ISO-8859-1")),
  "Windows-1252, undeclared": western,
  "UTF-8, declared as Latin-1": (text) => declared(text, "ISO-8859-1"),
  "namespace prefixes": (text) => text.replace(/<(\/?)(?=[a-z])/g, "<$1x:"),
  "spaces around numbers": (text) =>
    text.replace(/="([\d.]+)"(?! encoding)/g, '=" $1 "').replace(/>([\d.]+)</g, "> $1\n<"),
});

describe.each(FIXTURES)("%s", (name) => {
  test.each(VARIANTS)("is the same model with %s", (_, vary) => {
    expect(readFixture(name, vary(fixtureText(name))).model).toEqual(readFixture(name).model);
  });
});

test("a native file with its keys in another order saves as before", () => {
  const text = fixtureText("version-1.petri.json");
  const turned = JSON.stringify(JSON.parse(text), (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
  );
  expect(writeNative(readFixture("a.json", turned).model)).toBe(text);
});

test("a guessed encoding is reported, and a mixture of two is refused with its line", () => {
  const text = fixtureText("cafe.pnml");
  expect(readFixture("cafe.pnml", western(text)).problems[0].message).toMatch(/Line 4.*1252/);
  const mixed = Buffer.concat([Buffer.from(text), western("<!-- é -->")]);
  expect(() => readFixture("cafe.pnml", mixed)).toThrow(/Line 30.*not valid UTF-8/);
});

test.each(["__proto__", "constructor", "排队", "<script>"])(
  "%s is a name like any other",
  (name) => {
    const text = fixtureText("cafe.pnml").replaceAll('"idle"', `"${name.replace("<", "&lt;")}"`);
    expect(readFixture("cafe.pnml", text).model.elements[0]).toMatchObject({ id: name });
  },
);

test("entities are refused, neither expanded nor fetched", () => {
  for (const entity of ['"ha"', 'SYSTEM "cafe.def"']) {
    const text = `<!DOCTYPE pnml [<!ENTITY a ${entity}>]><pnml><net id="n">&a;</net></pnml>`;
    expect(() => readFixture("a.pnml", text)).toThrow(/Line 1.*undefined entity/);
  }
});

test("the limits on size and depth are refusals that name them", () => {
  expect(() => checkSize(201 * 2 ** 20)).toThrow(/larger than 200 MB/);
  expect(() => readFixture("a.pnml", "<page>".repeat(1e5))).toThrow(/more than 256 deep/);
  const deep = fixtureText("cafe.PNPRO").replace("N-1", `${"(".repeat(500)}1${")".repeat(500)}`);
  expect(() => readFixture("cafe.PNPRO", deep)).toThrow(/Line 17.*nests too deeply/);
  const json = `{"format":"petriloom","version":1,"name":${"[".repeat(1e5)}${"]".repeat(1e5)}}`;
  expect(() => readFixture("a.json", json)).toThrow(/Field name/);
});
