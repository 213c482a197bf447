import { expect, test } from "vitest";
import { WorkerTuner } from "./worker-tuner.ts";

const MOVING = 60;

/** The model time that a run covers in so many milliseconds, where `speed` is by workers and wall time. */
function covered(tuner, milliseconds, speed) {
  let done = 0;
  for (let now = 0; now < milliseconds; now += 40) {
    const { workers } = tuner;
    const rate = speed(workers, now);
    done += 40 * rate;
    tuner.note(
      { milliseconds: 40, covered: 40 * rate, working: 40 * rate },
      (milliseconds - now) * rate,
      MOVING,
    );
    if (tuner.workers !== workers) now += MOVING;
  }
  return done / milliseconds;
}

const unknown = () => Infinity;

test("stays on all workers while they gain", () => {
  expect(
    covered(new WorkerTuner(2, unknown), 60_000, (workers) => (workers === 2 ? 1.7 : 1)),
  ).toBeGreaterThan(1.66);
});

test("falls back from workers that lose, and keeps its later trials cheap", () => {
  for (const length of [10_000, 60_000, 600_000])
    expect(
      covered(new WorkerTuner(2, unknown), length, (workers) => (workers === 2 ? 0.5 : 1)),
    ).toBeGreaterThan(0.9);
});

test("comes back when the machine is free again", () => {
  const tuner = new WorkerTuner(2, unknown);
  covered(tuner, 40_000, (workers, now) => (workers === 1 ? 1 : now < 10_000 ? 0.5 : 1.7));
  expect(tuner.workers).toBe(2);
});

test("finds the best of several counts", () => {
  const speeds = { 16: 1, 8: 2, 4: 3.2, 2: 1.8, 1: 1 };
  expect(
    covered(new WorkerTuner(16, unknown), 120_000, (workers) => speeds[workers]),
  ).toBeGreaterThan(3);
});

test("never tries more workers than there are free cores", () => {
  const tuner = new WorkerTuner(8, () => 2.1);
  covered(tuner, 60_000, (workers) => {
    expect(workers).toBeLessThanOrEqual(2);
    return workers;
  });
});

test("is not misled by a page that is busy at the start", () => {
  const tuner = new WorkerTuner(2, unknown, true);
  for (let now = 0; now < 20_000; now += 40) {
    const rate = now < 1800 ? 0.4 : 1.6;
    tuner.note({ milliseconds: 40, covered: 40 * rate, working: 40 * rate }, 1e6, 400);
    expect(tuner.workers).toBe(2);
  }
});

test("leaves workers that do less than one would, even in a short run", () => {
  const tuner = new WorkerTuner(2, unknown);
  covered(tuner, 1500, (workers) => (workers === 2 ? 0.4 : 1));
  expect(tuner.workers).toBe(1);
});
