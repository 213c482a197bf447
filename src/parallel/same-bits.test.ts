import fc from "fast-check";
import { expect, test } from "vitest";

import { simulate } from "../experiment/run.ts";
import { reusedThreads } from "../testing/host.ts";
import { randomNet } from "../testing/random-net.ts";
import { tameRun } from "../testing/tame.ts";
import { Lockstep } from "./lockstep.ts";
import { mappingOf } from "./mapping.ts";

const UNTIL = 40;
const host = reusedThreads();

test("any mapping of regions to workers and blocks, size of mailbox and cut of windows gives the serial run's bits", () => {
  let lively = 0;
  const spread = fc.array(fc.noBias(fc.nat(11)), { minLength: 40, maxLength: 40 });
  const small = fc.constantFrom(1, 3, 1000);
  const workerCount = fc.noBias(fc.integer({ min: 1, max: 4 }));
  fc.assert(
    fc.property(
      randomNet,
      fc.nat(),
      workerCount,
      spread,
      small,
      small,
      (model, seed, workers, picks, capacity, budget) => {
        const { compiled, steps, kernel } = tameRun(model, seed, UNTIL);
        const totals = kernel.totals(UNTIL);
        const workerOfRegion = Int32Array.from(
          { length: compiled.regions.count },
          (_, at) => picks[at] % workers,
        );
        const mapping = mappingOf(
          compiled,
          workerOfRegion,
          workers,
          workerOfRegion.map((_, at) => picks[39 - at] % 3),
        );
        const lockstep = new Lockstep(compiled.tables, { seed, replication: 0 }, mapping, capacity);
        while (lockstep.step(UNTIL, budget));
        const parts = lockstep.stations.map(({ kernel }) => kernel.totals(UNTIL));
        expect(totals.map((_, at) => parts.reduce((sum, part) => sum + part[at], 0))).toEqual(
          totals,
        );
        if (steps > 200 && new Set(workerOfRegion).size > 1) lively++;
      },
    ),
    { seed: 1, numRuns: Number(process.env.PETRILOOM_NETS ?? 1500) },
  );
  expect(lively).toBeGreaterThan(700);
});

test("results on 1 to 4 real workers, under any clustering, are the serial run's to the bit", async () => {
  await fc.assert(
    fc.asyncProperty(randomNet, fc.nat(), async (model, seed) => {
      tameRun(model, seed, UNTIL);
      const settings = { seed, until: UNTIL, warmup: 4 };
      const { run, ...serial } = await simulate(model, host, { ...settings, protocol: "serial" });
      for (const workers of [1, 2, 3, 4]) {
        const results = await simulate(model, host, { ...settings, protocol: "window", workers });
        const { firings, completions, ended } = run;
        expect(results.run).toMatchObject({ workers, firings, completions, ended });
        expect({ ...results, run }).toEqual({ ...serial, run });
      }
    }),
    { seed: 2, numRuns: 60 },
  );
});
