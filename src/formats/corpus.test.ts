import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { behaviourOf } from "../analysis/space/behaviour.ts";
import { prepare } from "../compile/prepare.ts";
import { solve } from "../exact/solve.ts";
import { simulate } from "../experiment/run.ts";
import { elementsOf } from "../model/types.ts";
import { CORPUS, corpusPath, references } from "../testing/corpus.ts";
import { placeRow, throughputOf } from "../testing/expect.ts";
import { threads } from "../testing/host.ts";
import { readModel } from "./read.ts";

function open(folder, fileName, page) {
  const bytesOf = (name) => readFileSync(corpusPath(`${folder}/${name}`));
  const companion = (name) =>
    existsSync(corpusPath(`${folder}/${name}`)) ? bytesOf(name) : undefined;
  return readModel(bytesOf(fileName), { fileName, page, companion });
}

function modelsIn(folder) {
  return CORPUS
    ? readdirSync(corpusPath(folder)).filter((name) => !/\.(json|def)$/.test(name))
    : [];
}

function count(text, element) {
  return text.split(`<${element} `).length - 1;
}

describe.skipIf(!CORPUS)("the corpus", () => {
  test.each(modelsIn("pnml"))("%s has its reference counts and markings", (file) => {
    const truth = references("pnml").files.find((each) => each.file === file);
    const { model } = open("pnml", file);
    const { net } = prepare(model).compiled;
    const { markings, firings, deadMarkings } = behaviourOf(net, {
      maxMarkings: truth.mustRefuse ? 1000 : undefined,
    });
    // The reference gives no markings for the symmetric net, but it must not be read as an empty one.
    if (truth.mustRefuse)
      return expect([net.transitions.length, markings > 1]).toEqual([truth.transitions, true]);
    expect(truth).toMatchObject({
      places: net.places.length,
      transitions: net.transitions.length,
      arcs: elementsOf(model, "arc").length,
      initialTokens: net.places.flatMap((p) => p.holdings).reduce((sum, h) => sum + h.initial, 0),
      reachableMarkings: markings,
      firings,
      deadMarkings,
    });
  });

  test("the one case of pm4py's stochastic net runs to its end", async () => {
    const { model } = open("pnml", "pm4py-stochastic.pnml");
    const { run } = await simulate(model, threads, { until: 1e9, warmup: 0, workers: 1 });
    expect(run.ended).toBe("deadlock");
  });

  test.each(modelsIn("greatspn").filter((file) => file.endsWith(".PNPRO")))(
    "every page of %s has the nodes and arcs that the file lists",
    (file) => {
      const text = readFileSync(corpusPath(`greatspn/${file}`), "utf8");
      for (const [page] of text.matchAll(/<gspn .*?<\/gspn>/gs)) {
        const read = () => open("greatspn", file, / name="([^"]*)"/.exec(page)[1]);
        const { model, problems } = read();
        const loose = problems.filter(({ message }) => message.startsWith("The arc"));
        for (const type of ["place", "transition"])
          expect(elementsOf(model, type)).toHaveLength(count(page, type));
        expect(elementsOf(model, "arc")).toHaveLength(count(page, "arc") - loose.length);
      }
    },
  );

  test.each(["A.net", "FMS-exported.net"])("%s has GreatSPN's solution", (file) => {
    const truth = references("greatspn").find((each) => each.file === file);
    const set = new Map(Object.entries(truth.parameters));
    const { results } = solve(prepare(open("greatspn", file).model, set));
    expect(truth).toMatchObject(results.states);
    for (const [name, value] of Object.entries(truth.meanTokens))
      expect(placeRow(results, name).meanTokens.mean, name).toBeCloseTo(value, 6);
    for (const [name, value] of Object.entries(truth.throughput))
      expect(throughputOf(results, name).mean, name).toBeCloseTo(value, 6);
  });

  test.each(modelsIn("qpme"))("%s has the elements that the file lists, and can run", (file) => {
    const text = readFileSync(corpusPath(`qpme/${file}`), "utf8");
    const { model } = open("qpme", file);
    const { net } = prepare(model).compiled;
    expect({
      place: net.places.length + elementsOf(model, "instance").length,
      transition: net.transitions.length,
      mode: net.transitions.flatMap(({ modes }) => modes).length,
      color: net.colours.length,
      probe: net.probes.length,
    }).toEqual(
      Object.fromEntries(
        ["place", "transition", "mode", "color", "probe"].map((name) => [name, count(text, name)]),
      ),
    );
  });
});
