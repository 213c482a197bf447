import type { CompiledNet } from "../compile/compile.ts";
import type { Model, RunSettings } from "../model/types.ts";
import type { Standing } from "../parallel/protocol.ts";
import { batchMeans, type Estimates, type Quantities, type Reading } from "../stats/estimates.ts";
import { Control } from "./control.ts";
import type { Host } from "./host.ts";
import { type Pilot, runPilot } from "./pilot.ts";
import { placeRun } from "./placement.ts";
import { prepare } from "./prepare.ts";
import type { Outline, Update, Watcher } from "./progress.ts";
import { type Deadlock, type Results, type RunReport, resultTables } from "./results.ts";
import { countEvents, resultRows } from "./rows.ts";
import { settingsFor, spanOf } from "./settings.ts";
import { Team } from "./team.ts";

const BATCHES = 32;
/** Workers hand back control this often, which bounds the wait for a pause or stop. */
const SLICE_MILLISECONDS = 40;
const UPDATE_MILLISECONDS = 200;
const FREE_MILLISECONDS = 50;

export interface RunOptions extends RunSettings {
  /** Values for parameters. */
  readonly set?: ReadonlyMap<string, number>;
  readonly control?: Control;
  readonly watcher?: Watcher;
}

/** Simulates a model by batch means. Throws a `ModelError` if the model is at fault. */
export async function simulate(
  model: Model,
  host: Host,
  options: RunOptions = {},
): Promise<Results> {
  const { set, control = new Control(), watcher = {}, ...given } = options;
  const settings = settingsFor(model, given);
  const { compiled, warnings } = prepare(model, set);
  const seed = { seed: settings.seed ?? 1, replication: 0 };
  let flown: Pilot | undefined;
  const pilot = (): Pilot => {
    flown ??= runPilot(compiled, seed, settings.until ?? Infinity);
    return flown;
  };
  const span = spanOf(settings, compiled.net.transitions.length, pilot);
  const { mapping, notes } = placeRun(compiled, settings, host, pilot);
  const { rows, quantities } = resultRows(compiled);
  const team = new Team(host, compiled, mapping);
  try {
    const protocol = mapping ? "window" : "serial";
    const slotsAt = watcher.onFrame ? slotsByPath(compiled) : new Map();
    const outline = { ...span, rows, slotsAt, protocol, workers: team.size, warnings, notes };
    watcher.onOutline?.(outline);
    await team.load(seed);
    const confidence = settings.confidence ?? 0.95;
    const run = new BatchRun(compiled, team, outline, quantities, confidence, control, watcher);
    const { estimates, report, deadlock } = await run.toEnd();
    const experiment = { seed: seed.seed, ...span, confidence };
    return { ...resultTables(rows, estimates), experiment, deadlock, run: report };
  } finally {
    team.close();
  }
}

function slotsByPath({ net, layout }: CompiledNet): Outline["slotsAt"] {
  return new Map(
    net.places.map(({ path }, place) => [
      path,
      layout.holdings[place].map(({ colour, tokens, queued }) => ({
        colour: net.colours[colour]?.id,
        tokens,
        queued,
      })),
    ]),
  );
}

class BatchRun {
  /** At the end of the warm-up, then of each batch. */
  private readonly readings: Reading[] = [];
  private milliseconds = 0;
  private lastUpdate = 0;
  /** Milliseconds spent on updates. */
  private updating = 0;

  constructor(
    private readonly compiled: CompiledNet,
    private readonly team: Team,
    private readonly outline: Outline,
    private readonly quantities: Quantities,
    private readonly confidence: number,
    private readonly control: Control,
    private readonly watcher: Watcher,
  ) {}

  async toEnd(): Promise<{ estimates: Estimates; report: RunReport; deadlock?: Deadlock }> {
    const { team, readings } = this;
    const { until, warmup } = this.outline;
    let ended: RunReport["ended"] = "until";
    let last = this.origin();
    if (warmup === 0) readings.push(last);
    while (readings.length <= BATCHES && ended === "until") {
      const left = BATCHES - readings.length;
      const target = readings.length === 0 ? warmup : until - ((until - warmup) * left) / BATCHES;
      const { nextTime, clock } = await this.reach(target);
      if (nextTime === Infinity) ended = "deadlock";
      else if (nextTime <= target) ended = "stopped";
      last = await this.timed(() => team.read(ended === "until" ? target : clock));
      if (ended === "until") readings.push(last);
    }
    const tokens = await team.tokens();
    const update = ended === "deadlock" ? this.atDeadlock(last, tokens) : this.update(last);
    this.watcher.onFrame?.({ time: last.time, tokens });
    this.watcher.onUpdate?.(update);
    const deadlock =
      ended === "deadlock" ? deadlockOf(this.compiled, last.time, tokens) : undefined;
    return { estimates: update.estimates, report: { ...update.run, ended }, deadlock };
  }

  /** Returns early if the net deadlocks or the user stops it. */
  private async reach(target: number): Promise<Standing> {
    const { team, control, watcher } = this;
    for (;;) {
      const standing = await this.timed(() => team.advance(target, SLICE_MILLISECONDS));
      const time = standing.clock;
      if (watcher.onFrame) watcher.onFrame({ time, tokens: await team.tokens() });
      const isBatchEnd = standing.nextTime > target;
      const isDue = isBatchEnd || performance.now() > this.lastUpdate + UPDATE_MILLISECONDS;
      // A large net is updated less often, so that watching takes a twentieth of the time at most.
      const isCheap = this.updating <= FREE_MILLISECONDS + this.milliseconds / 20;
      if (watcher.onUpdate && ((isDue && isCheap) || control.state === "paused")) {
        const started = performance.now();
        watcher.onUpdate(this.update(await team.read(time)));
        this.lastUpdate = performance.now();
        this.updating += this.lastUpdate - started;
      }
      await control.whilePaused();
      if (standing.nextTime === Infinity) return standing;
      if (control.state === "stopped") return { ...standing, nextTime: 0 };
      if (standing.nextTime > target) return standing;
    }
  }

  private origin(): Reading {
    return { time: 0, totals: new Float64Array(2 * this.compiled.layout.count) };
  }

  /** Until the warm-up is over, means are taken from time 0. */
  private update(last: Reading, readings = this.readings): Update {
    const { standings } = this.team;
    const from = readings.length > 0 && readings[0].time < last.time ? readings : [this.origin()];
    return {
      time: last.time,
      estimates: batchMeans(this.quantities, from, last, this.confidence),
      run: {
        protocol: this.outline.protocol,
        workers: this.outline.workers,
        ...countEvents(this.compiled, last.totals),
        seconds: this.milliseconds / 1000,
        windows: standings[0].windows,
        shares: standings.map(({ spent: { working, waiting, messaging } }) => {
          const all = working + waiting + messaging || 1;
          return { working: working / all, waiting: waiting / all, messaging: messaging / all };
        }),
      },
    };
  }

  /** A net that dies has no steady state, so its means get no interval. */
  private atDeadlock(last: Reading, tokens: Int32Array): Update {
    if (last.time > 0) return this.update(last, this.readings.slice(0, 1));
    // With no time to average over, the marking stands for ever and nothing flows.
    const totals = last.totals.map((_, at) => (at % 2 === 0 ? tokens[at / 2] : 0));
    return { ...this.update({ time: 1, totals }, []), time: 0, run: this.update(last).run };
  }

  private async timed<T>(work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    this.milliseconds += performance.now() - start;
    return result;
  }
}

function deadlockOf({ net, layout }: CompiledNet, time: number, tokens: Int32Array): Deadlock {
  const marking = layout.holdings
    .flat()
    .filter((holding) => tokens[holding.tokens] > 0)
    .map((holding) => ({
      name: net.places[holding.place].name,
      colour: net.colours[holding.colour]?.name ?? null,
      tokens: tokens[holding.tokens],
    }));
  return { time, marking };
}
