import { describe, expect, test } from "vitest";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import { placeRow, throughputOf } from "../testing/expect.ts";
import { threads } from "../testing/host.ts";
import {
  immediate,
  modelOf,
  parameter,
  place,
  race,
  station,
  threePhase,
  transition,
} from "../testing/net.ts";
import { Control } from "./replications/control.ts";
import { simulate } from "./run.ts";

const every = (time) => race(deterministicLaw(time));
const ring = (size, timing) =>
  modelOf(
    ...Array.from({ length: size }, (_, n) => [
      place(`p${n}`, 1),
      ...transition(`t${n}`, timing, `p${n} -> p${(n + 1) % size}`),
    ]),
  );
const withLookahead = threePhase({ ...exponentialLaw(1), shift: "1" });
const BOTH_WAYS = [
  ["on one worker", { protocol: "serial" }],
  ["on two", { protocol: "window", workers: 2 }],
];

describe.each(BOTH_WAYS)("%s", (_, how) => {
  const run = (model, more = {}) => simulate(model, threads, { until: 1e12, ...how, ...more });
  /** Keeps a fault out of the pilot's sight, so that a worker has to find it. */
  const late = [
    place("Fuse", 300_000),
    place("Burnt"),
    place("Go"),
    ...transition("burn", race(exponentialLaw(1)), "Fuse -> Burnt"),
    ...transition("ignite", immediate, "300000*Burnt -> Go"),
  ];

  test("a deadlock ends the run with its time and marking", async () => {
    const model = modelOf(place("A", 3), place("B"), transition("move", every(2), "A -> 2*B"));
    const results = await run(model, { until: 100 });
    expect(results.run).toMatchObject({ ended: "deadlock", firings: 3 });
    expect(results.deadlock).toEqual({
      time: 6,
      marking: [{ name: "B", colour: null, tokens: 6 }],
    });
    expect(placeRow(results, "A").meanTokens).toEqual({ mean: 2, halfWidth: null });
  });

  test("a net that is dead from the start reports its marking", async () => {
    const results = await run(modelOf(place("A", 1), transition("t", every(1), "2*A ->")));
    expect(results.deadlock.time).toBe(0);
    expect(placeRow(results, "A").meanTokens.mean).toBe(1);
    expect(throughputOf(results, "t").mean).toBe(0);
  });

  test("a loop in which time never passes is named", async () => {
    const model = modelOf(
      late,
      place("Key", 1),
      place("Back"),
      transition("ping", immediate, "Go + Key -> Back"),
      transition("pong", threePhase(deterministicLaw(0)), "Back -> Go + Key"),
    );
    await expect(run(model)).rejects.toThrow(
      /transitions ping and pong fired without end.*time never passes/,
    );
  });

  test("a token count that overflows is named", async () => {
    const model = modelOf(late, place("Heap"), transition("pile", every(1), "Go -> Go + 1e9*Heap"));
    await expect(run(model)).rejects.toThrow(/place Heap overflows.*2,147,483,647/);
  });

  test("a queue that outgrows the memory limit is named", async () => {
    const model = modelOf(
      station("Desk", { discipline: "FCFS" }, deterministicLaw(1)),
      transition("crowd", every(1), "-> 100000*Desk"),
    );
    await expect(run(model)).rejects.toThrow(
      /At time 41, queue Desk has more than 4,000,000 tokens/,
    );
  });

  test("a rate that turns negative is named, with its time", async () => {
    const model = modelOf(late, transition("odd", race(exponentialLaw("1 - 3 * #Go")), "Go -> Go"));
    await expect(run(model)).rejects.toThrow(/^At time \d+.*, transition odd has rate -2\./);
  });

  test("pausing and watching change nothing, and a paused run stands still", async () => {
    const model = ring(20, withLookahead);
    const control = new Control();
    let frames = 0;
    let framesWhilePaused = -1;
    const onFrame = () => {
      if (++frames !== 1) return;
      control.pause();
      setTimeout(() => {
        framesWhilePaused = frames - 1;
        control.resume();
      }, 100);
    };
    const until = how.workers ? 50_000 : 300_000;
    const watched = await run(model, {
      until,
      control,
      watcher: { onFrame, onUpdate() {} },
    });
    expect(framesWhilePaused).toBe(0);
    expect({ ...watched, run: 0 }).toEqual({ ...(await run(model, { until })), run: 0 });
  });

  test("stopping an endless run gives the results so far", async () => {
    const control = new Control();
    const results = await run(ring(20, withLookahead), {
      control,
      watcher: { onFrame: () => control.stop() },
    });
    expect(results.run.ended).toBe("stopped");
    expect(results.run.firings).toBeGreaterThan(0);
  });

  test("a worker that dies ends the run with an error", async () => {
    const started = [];
    const host = { cores: 2, startWorker: () => started[started.push(threads.startWorker()) - 1] };
    const watcher = { onFrame: () => started.at(-1).terminate() };
    const dying = simulate(ring(20, withLookahead), host, { until: 1e12, ...how, watcher });
    await expect(dying).rejects.toThrow(/Worker \d died/);
  });
});

test("sixteen workers, more than there are cores, give the serial run's bits", async () => {
  const model = ring(64, withLookahead);
  const serial = await simulate(model, threads, { until: 300, protocol: "serial" });
  for (const workers of [7, 16]) {
    const { run, ...results } = await simulate(model, threads, {
      until: 300,
      protocol: "window",
      workers,
    });
    expect(run.workers).toBe(workers);
    expect(run.shares.every(({ working }) => working > 0)).toBe(true);
    expect({ ...results, run: serial.run }).toEqual(serial);
  }
});

describe("the auto protocol", () => {
  async function choice(model, until = 50, host = threads) {
    let notes = "";
    const control = new Control();
    const watcher = {
      onOutline: (outline) => {
        notes = outline.notes.join();
      },
      onUpdate: () => control.stop(),
    };
    const { run } = await simulate(model, host, { until, workers: 2, watcher, control });
    return { ...run, notes };
  }

  test("splits a large net with lookahead", async () => {
    expect(await choice(ring(1000, withLookahead), 1e6)).toMatchObject({
      protocol: "window",
      workers: 2,
    });
  });

  test("keeps a short run on one worker", async () => {
    const run = await choice(ring(1000, withLookahead));
    expect(run).toMatchObject({ protocol: "serial", workers: 1 });
    expect(run.notes).toMatch(/too short/);
  });

  test("goes over to one worker while other programs take the cores, and back, with the same bits", async () => {
    const model = ring(1000, withLookahead);
    const control = new Control();
    const seen = [];
    const watcher = {
      onFrame({ activities }) {
        const workers = activities.filter(({ working }) => working > 0).length;
        if (workers > 0 && workers !== seen.at(-1)) seen.push(workers);
        if (seen.length === 2) control.stop();
      },
    };
    let asked = 0;
    const host = { ...threads, freeCores: () => (asked++ < 4 ? 1 : 2) };
    const tuned = await simulate(model, host, {
      until: 1e9,
      warmup: 0,
      workers: 2,
      watcher,
      control,
    });
    expect(seen).toEqual([1, 2]);
    expect(tuned.run.secondsOnFewerWorkers).toBeGreaterThan(0);
    const serial = await simulate(model, threads, {
      until: tuned.span.until,
      warmup: 0,
      protocol: "serial",
    });
    const means = ({ places }) => places.map(({ meanTokens }) => meanTokens.mean);
    expect(means(tuned)).toEqual(means(serial));
  });

  test("keeps a net without lookahead on one worker, and says why", async () => {
    const run = await choice(ring(1000, race(exponentialLaw(1))));
    expect(run).toMatchObject({ protocol: "serial", workers: 1 });
    expect(run.notes).toMatch(/events between barriers, too few/);
  });

  test("uses the processors that LPs were given", async () => {
    const lps = [0, 1].map((n) => ({
      type: "lp",
      id: `lp${n}`,
      name: `lp${n}`,
      members: [`p${n}`],
      processor: 3 + n,
    }));
    const model = modelOf(ring(2, race(exponentialLaw(1))).elements, lps);
    expect(await choice(model)).toMatchObject({ protocol: "window", workers: 2 });
  });
});

describe("settings", () => {
  const saved = { type: "experiment", id: "x", name: "x", until: 640, warmup: 320, seed: 5 };
  const model = modelOf(parameter("d", 2), place("P", 1), transition("t", every("d"), "P -> P"));

  test("come from the saved experiment unless they are given", async () => {
    const withSaved = modelOf(model.elements, saved);
    expect((await simulate(withSaved, threads)).experiment).toMatchObject({
      until: 640,
      warmup: 320,
      seed: 5,
    });
    const shorter = await simulate(withSaved, threads, { until: 100, seed: 6 });
    expect(shorter.experiment).toMatchObject({ until: 100, seed: 6 });
    expect(shorter.span.warmup).toBeLessThan(100);
  });

  test("may be left out altogether", async () => {
    expect(throughputOf(await simulate(model, threads), "t").mean).toBeCloseTo(0.5, 3);
  });

  test("can replace a parameter, but not invent one", async () => {
    const run = (name) =>
      simulate(model, threads, { until: 128, warmup: 0, set: new Map([[name, 4]]) });
    expect(throughputOf(await run("d"), "t").mean).toBe(0.25);
    await expect(run("e")).rejects.toThrow("There is no parameter e to set. The model has d.");
  });
});
