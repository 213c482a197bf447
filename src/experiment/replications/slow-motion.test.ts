import { expect, test } from "vitest";
import { mesh } from "../../examples/mesh.ts";
import { reusedThreads } from "../../testing/host.ts";
import { mm1 } from "../../testing/net.ts";
import { simulate } from "../run.ts";
import { Control } from "./control.ts";

const host = reusedThreads();
const bits = (results) => ({ ...results, run: 0 });

test.each([
  ["windows", mesh({ size: 4 }), { until: 300, protocol: "window", workers: 2 }],
  ["Time Warp", mesh({ size: 4 }), { until: 300, protocol: "time-warp", workers: 2 }],
  ["null messages", mesh({ size: 4 }), { until: 300, protocol: "null-message", workers: 2 }],
  ["pooled runs", mm1(0.5, { stats: 4 }), { until: 2000, method: "pooled" }],
  ["regeneration", mm1(0.5), { until: 2000, method: "regenerative" }],
  ["a transient study", mm1(0.5), { until: 50, method: "transient", replications: 3 }],
])("a change of pace changes no bit under %s", async (_, model, settings) => {
  const control = new Control();
  const paces = [3, 100, 30, Infinity];
  const frames = [];
  control.setPace(10);
  const onFrame = (frame) => {
    if (frames.push(frame) <= paces.length) control.setPace(paces[frames.length - 1]);
  };
  const paced = await simulate(model, host, { ...settings, control, watcher: { onFrame } });
  expect(frames[0].glide).toBeGreaterThan(0);
  expect(frames[0].time).toBeLessThan(5);
  expect(bits(paced)).toEqual(bits(await simulate(model, host, settings)));
});

test("in slow motion a split run does one window a step", async () => {
  const control = new Control();
  control.setPace(12.5);
  const times = [];
  const onFrame = ({ time }) => times.push(time) === 6 && control.stop();
  const { run } = await simulate(mesh({ size: 4 }), host, {
    ...{ until: 1e6, protocol: "window", workers: 2 },
    control,
    watcher: { onFrame },
  });
  expect(run.windows).toBe(6);
});
