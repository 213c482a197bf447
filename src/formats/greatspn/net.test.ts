import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flatten } from "../../model/flatten.ts";
import { CORPUS, corpusPath } from "../../testing/corpus.ts";
import { readFixture } from "../../testing/fixtures.ts";
import { solved } from "../../testing/solved.ts";
import { readModel } from "../read.ts";

const NET = `|0|
|
f 1 1 0 1 0 0 0
K 2 0 0 0
P|tag -1 1 1 1 1 0
T -510 1 0 1 1 2 1 2 1 2 1 0
 -20000 1 2 0
1 2
1 3
 0
 0
`;

test("a rate is fetched from the .def, which is asked for by name", () => {
  const open = (companion) => readModel(Buffer.from(NET), { fileName: "a.net", companion }).model;
  expect(() => open(undefined)).toThrow(/needs the file a\.def/);
  expect(
    open(() => Buffer.from("|1\nwhen #P = 1: 2.0; ever 3.0;\n|256\n%\n|\n")).elements,
  ).toMatchObject([
    { name: "K", value: "2" },
    { name: "P", tokens: [{ initial: "K" }], x: 120, y: 120 },
    { timing: { delay: { args: { rate: "if(#P == 1, 2.0, 3.0)" } } } },
    { kind: "input", terms: [{ count: "K" }], bends: [{ y: 360 }, { y: 240 }] },
  ]);
});

test("names may hold signs, a law may stand on the next line, and a .dis is reported", () => {
  const text = NET.replace("K 2", "K-1' 2").replace(
    /T -510 1 0(.*)\n/,
    "T * 0 127$1\nDiracDelta[2]\n",
  );
  const companion = (name) =>
    name === "a.dis" ? Buffer.from("T AGE RANDOM RANDOM DET\n") : undefined;
  const { model, problems } = readModel(Buffer.from(text), { fileName: "a.net", companion });
  const { places, transitions } = flatten(model).net;
  expect(places[0].holdings[0].initial).toBe(2);
  expect(transitions[0].modes[0].delay).toMatchObject({ kind: "deterministic", args: [2] });
  expect(problems).toMatchObject([{ message: expect.stringMatching(/a\.dis .* left out: T\./) }]);
});

test("load-dependent rates and the measures of the .def give the birth-death solution", () => {
  // The markings stand as 1 to 1/2 to 1/10.
  expect(solved(readFixture("cafe.net").model).measures).toMatchObject([
    { name: "full", value: { mean: expect.closeTo(0.1 / 1.6, 9) } },
    { name: "scaled", value: { mean: expect.closeTo((2 * 2.5 + 0.1) / 1.6, 9) } },
  ]);
});

test("a coloured place and a cut file are refused with their line", () => {
  expect(() => readModel(Buffer.from(NET.replace("1 1 1 1 0", "1 1 1 1 0 1 1 C")))).toThrow(
    /Line 5.*coloured/,
  );
  expect(() => readModel(Buffer.from(NET.slice(0, NET.indexOf("T -"))))).toThrow(/ends too soon/);
});

test.skipIf(!CORPUS)("the exported FMS has the transitions of its project file", () => {
  const [exported, original] = ["FMS-exported.net", "FlexibleManufacturingSystem.PNPRO"].map(
    (file) => {
      const { net } = flatten(
        readModel(readFileSync(corpusPath(`greatspn/${file}`))).model,
        new Map([["N", 3]]),
      );
      return new Map(
        net.transitions.map(({ name, priority, modes }) => [name, { priority, modes }]),
      );
    },
  );
  expect(exported).toEqual(original);
});
