import { expect, test } from "vitest";
import { prepare } from "../../compile/prepare.ts";
import { EXAMPLES } from "../../examples/index.ts";
import { lpOfRegions, mappingOf } from "../mapping.ts";
import { Lockstep } from "./lockstep.ts";

test("Nicol and Roy's producer and consumer run in the windows [0,1) and [1,2)", () => {
  const { compiled } = prepare(EXAMPLES.find(({ name }) => name === "producer-consumer").build());
  const mapping = mappingOf(compiled, lpOfRegions(compiled).lpOf, 3);
  expect(mapping.lookahead).toEqual([1, 1, 1]);
  const lockstep = new Lockstep(
    {
      tables: compiled.tables,
      seed: { seed: 1, replication: 0 },
      plan: { protocol: "window", mapping },
    },
    16,
  );
  const bounds = () => lockstep.windowWorkers.map(({ bound }) => bound.time);
  const underWay = () =>
    lockstep.windowWorkers.map(({ kernel }) =>
      compiled.layout.firings.reduce((sum, slot) => sum + kernel.tokens()[slot], 0),
    );

  expect(lockstep.step(Infinity, 1000)).toEqual({ time: 1, round: 0 });
  expect(bounds()).toEqual([1, Infinity, 1]);
  expect(underWay()).toEqual([1, 0, 1]);
  expect(lockstep.step(Infinity, 1000)).toEqual({ time: 2, round: 0 });
  expect(underWay()).toEqual([0, 1, 0]);
});
