import { expect, test } from "vitest";
import { mesh } from "../examples/mesh.ts";
import { simulate } from "../experiment/run.ts";
import { reusedThreads } from "../testing/host.ts";

const host = reusedThreads();

test.each([5, 8, 13, 16])(
  "%d workers at the barrier give the serial run's bits",
  async (workers) => {
    const model = mesh({ size: 16 });
    const split = await simulate(model, host, { until: 400, protocol: "window", workers });
    expect(split.run.shares.filter(({ working }) => working > 0)).toHaveLength(workers);
    expect({ ...split, run: 0 }).toEqual({
      ...(await simulate(model, host, { until: 400, protocol: "serial" })),
      run: 0,
    });
  },
);
