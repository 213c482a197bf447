import { expect, test } from "vitest";
import { mesh } from "../examples/mesh.ts";
import { DesignPoint } from "../experiment/plan/design-point.ts";
import { planStudy, simulate } from "../experiment/run.ts";
import { reusedThreads } from "../testing/host.ts";

const host = reusedThreads();
const model = mesh({ size: 1800 });
const given = { until: 40, warmup: 5 };

test("the mesh is large enough to be swept in bands", () => {
  const { settings } = planStudy(model, given);
  expect(
    new DesignPoint(model, 0, new Map(), settings, () => 1).placement.mapping.bandOfBlock,
  ).toBeDefined();
});

test.each([
  ["random", 1],
  ["tied", 1e300],
])("sweeping a large mesh with %s delays gives the bits of one event list", async (_, rate) => {
  const set = new Map([["rate", rate]]);
  const under = async (protocol, workers) => {
    const { places, transitions } = await simulate(model, host, {
      ...given,
      set,
      protocol,
      workers,
    });
    return JSON.stringify([places, transitions]);
  };
  // Time Warp has no blocks.
  const plain = await under("time-warp", 1);
  expect((await under("serial", 1)) === plain).toBe(true);
  expect((await under("window", 3)) === plain).toBe(true);
});
