import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { structureOf } from "../analysis/structure/structure.ts";
import { prepare } from "../compile/prepare.ts";
import { readModel } from "../formats/read.ts";
import { CORPUS, corpusPath, references } from "../testing/corpus.ts";
import { placeRow, throughputOf } from "../testing/expect.ts";
import { solve } from "./solve.ts";

function open(folder, { file, page, parameters = {} }) {
  const { model } = readModel(readFileSync(corpusPath(`${folder}/${file}`)), {
    page: page ?? undefined,
  });
  return prepare(model, new Map(Object.entries(parameters)));
}

describe.skipIf(!CORPUS)("the corpus", () => {
  const greatspn = (file) => references("greatspn").find((entry) => entry.file === file);

  test.each(["FlexibleManufacturingSystem.PNPRO", "ReaderWriter.PNPRO"])(
    "%s has GreatSPN's markings, semiflows and values",
    (file) => {
      const truth = greatspn(file);
      const prepared = open("greatspn", truth);
      const { results } = solve(prepared);
      const { pSemiflows, tSemiflows } = structureOf(prepared.compiled).structure;
      expect(truth).toMatchObject({
        ...results.states,
        pSemiflows: pSemiflows.length,
        tSemiflows: tSemiflows.length,
      });
      for (const [name, value] of Object.entries(truth.meanTokens))
        expect(placeRow(results, name).meanTokens.mean, name).toBeCloseTo(value, 6);
      for (const [name, value] of Object.entries(truth.throughput))
        expect(throughputOf(results, name).mean, name).toBeCloseTo(value, 6);
    },
  );

  test("MRNPs.PNPRO has GreatSPN's semiflows", () => {
    const prepared = open("greatspn", greatspn("MRNPs.PNPRO"));
    const { pSemiflows, tSemiflows } = structureOf(prepared.compiled).structure;
    expect(greatspn("MRNPs.PNPRO")).toMatchObject({
      pSemiflows: pSemiflows.length,
      tSemiflows: tSemiflows.length,
    });
  });

  test("the nets with general delays have DSPN-Tool's values", () => {
    for (const truth of JSON.parse(
      readFileSync(corpusPath("greatspn/regenerative.json"), "utf8"),
    )) {
      const { results } = solve(open("greatspn", { ...truth, parameters: truth.set }));
      for (const [name, value] of Object.entries(truth.meanTokens))
        expect(placeRow(results, name).meanTokens.mean, `${truth.page} ${name}`).toBeCloseTo(
          value,
          8,
        );
      for (const [name, value] of Object.entries(truth.throughput))
        expect(throughputOf(results, name).mean, `${truth.page} ${name}`).toBeCloseTo(value, 8);
    }
  });

  test("ispass03.qpe has its exact solution", { timeout: 60_000 }, () => {
    const truth = references("qpme").find(
      ({ file, method }) => file === "ispass03.qpe" && method.startsWith("exact"),
    );
    const { results } = solve(open("qpme", truth));
    expect(truth.method).toContain(`${results.states.tangible} states`);
    for (const { place, colour, part, meanTokens, throughput } of truth.rows) {
      expect(placeRow(results, place, colour, part)).toMatchObject({
        meanTokens: { mean: expect.closeTo(meanTokens, 5) },
        throughput: { mean: expect.closeTo(throughput, 7) },
      });
    }
  });
});
