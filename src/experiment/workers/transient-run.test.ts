import fc from "fast-check";
import { expect, test } from "vitest";
import { reusedThreads } from "../../testing/host.ts";
import { randomNet } from "../../testing/random-net.ts";
import { simulate } from "../run.ts";

const host = reusedThreads();

test("replications made many at a time on one kernel equal those of a split run, each on new kernels", async () => {
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(randomNet, async (model) => {
      const [together, apart] = await Promise.all(
        [
          { protocol: "serial", workers: 1 },
          { protocol: "window", workers: 2 },
        ].map((how) =>
          simulate(model, host, {
            method: "transient",
            until: 6,
            replications: 5,
            stats: 3,
            ...how,
          }).then(
            ({ run, ...results }) => ({ ...results, firings: run.firings }),
            () => "refused",
          ),
        ),
      );
      if (together !== "refused") compared++;
      expect(together).toEqual(apart);
    }),
    { seed: 7, numRuns: 12 },
  );
  expect(compared).toBeGreaterThan(6);
});
