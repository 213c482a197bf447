import { describe, expect, test } from "vitest";
import { runJson } from "../testing/cli.ts";
import { CORPUS, corpusPath, references } from "../testing/corpus.ts";
import { expectToCover, placeRow, TEST_CONFIDENCE, throughputOf } from "../testing/expect.ts";

const run = (file, until, warmup, ...more) =>
  runJson(
    corpusPath(file),
    "--until",
    until,
    "--warmup",
    warmup,
    "--confidence",
    TEST_CONFIDENCE,
    ...more,
  );

/** What is this rare is seen too seldom in a test's run for batch means to be normal. */
const RARE = 0.005;

describe.skipIf(!CORPUS)("from the command line", () => {
  test.each([
    ["FlexibleManufacturingSystem.PNPRO", 2e6],
    ["ReaderWriter.PNPRO", 1e6],
    ["MRNPs.PNPRO", 3e6],
  ])("%s agrees with its exact solution", async (file, until) => {
    const exact = references("greatspn").find((entry) => entry.file === file);
    const set = Object.entries(exact.parameters).flatMap(([name, value]) => [
      "--set",
      `${name}=${value}`,
    ]);
    const results = await run(`greatspn/${file}`, until, 1000, "--page", exact.page, ...set);
    expect(results.places).toHaveLength(Object.keys(exact.meanTokens).length);
    for (const [name, value] of Object.entries(exact.meanTokens)) {
      const { meanTokens } = placeRow(results, name);
      if (value < RARE) expect(meanTokens.mean).toBeLessThan(RARE);
      else expectToCover(meanTokens, value, 0.25);
    }
    for (const [name, value] of Object.entries(exact.throughput)) {
      expectToCover(throughputOf(results, name), value, 0.1);
    }
  });

  test.each([
    ["ispass03.qpe", 1e8],
    ["pepsy-bcmp2.qpe", 1e9],
  ])("%s agrees with its exact solution", async (file, until) => {
    const exact = references("qpme").find(
      (entry) => entry.file === file && entry.method.startsWith("exact"),
    );
    const results = await run(`qpme/${file}`, until, until / 100);
    for (const { place, colour, part, ...values } of exact.rows) {
      const row = placeRow(results, place, colour, part);
      expectToCover(row.throughput, values.throughput);
      if (values.meanTokens < RARE) expect(row.meanTokens.mean).toBeLessThan(RARE);
      else for (const key of ["meanTokens", "meanResidence"]) expectToCover(row[key], values[key]);
    }
    for (const { queue, utilisation } of exact.queues) {
      const estimate = results.queues.find(({ name }) => name === queue).utilisation;
      if (utilisation > 1 - RARE) expect(estimate.mean).toBeGreaterThan(1 - RARE);
      else expectToCover(estimate, utilisation);
    }
  });

  test.each([
    ["SPECjms2007Model.qpe", 420, 20],
    ["ispass03_hierarchical.qpe", 6e7, 1e6],
  ])("%s agrees with SimQPN within the noise of both", async (file, until, warmup) => {
    const peer = references("qpme").find((entry) => entry.file === file);
    const results = await run(`qpme/${file}`, until, warmup);
    // The peer's figure is a mean of two runs, so its noise is ours scaled by the lengths.
    const widening = Math.sqrt(1 + (until - warmup) / (2 * (peer.runLength - peer.rampUp)));
    const expectNear = (estimate, value, label) => {
      const printed = 1e-6 * value + 1e-12;
      expect(Math.abs(estimate.mean - value), label).toBeLessThanOrEqual(
        widening * estimate.halfWidth + printed,
      );
    };
    expect(results.places).toHaveLength(peer.rows.length);
    const busy = peer.rows.filter((row) => !row.seedDependent && row.departuresPerRun > 1e4);
    expect(busy.length).toBeGreaterThan(peer.rows.length / 4);
    for (const { place, colour, part, ...values } of busy) {
      const row = placeRow(results, place, colour, part);
      const keys =
        values.meanTokens < RARE ? ["throughput"] : ["throughput", "meanTokens", "meanResidence"];
      for (const key of keys)
        expectNear(row[key], values[key], `${key} of ${place} ${part} ${colour}`);
    }
    for (const { queue, utilisation } of peer.queues) {
      expectNear(results.queues.find(({ name }) => name === queue).utilisation, utilisation, queue);
    }
  });

  test("the probes of ispass03_probes_completed agree with SimQPN within the noise of both", async () => {
    const file = "ispass03_probes_completed.qpe";
    const peer = references("qpme").find((entry) => entry.file === file);
    const { probes } = await run(`qpme/${file}`, 6e7, 1e6);
    for (const { probe, colour, meanResidence, residenceHalfWidth } of peer.probes) {
      const ours = probes.find((row) => row.name === probe && row.colour === colour).meanResidence;
      // The peer's half-width is at 95%, which is half of ours.
      expectToCover(
        { ...ours, halfWidth: Math.hypot(ours.halfWidth, 2 * residenceHalfWidth) },
        meanResidence,
      );
    }
  });

  test("SPECjms2007Model sets up its load by random firings at time 0", async () => {
    const results = await run("qpme/SPECjms2007Model.qpe", 0.1, 0);
    const tokens = (name) =>
      results.places
        .filter((row) => row.name === name)
        .reduce((sum, row) => sum + row.meanTokens.mean, 0);
    expect(tokens("I1_Trigger_10") + 10 * tokens("I1_Trigger_100")).toBeCloseTo(550, 6);
  });
});
