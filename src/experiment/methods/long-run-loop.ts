// The loop that the methods with long runs share: lengthen them until the results are precise.

import { nextCheck } from "../../stats/check-lengths.ts";
import { type Estimates, meansBetween, type Reading } from "../../stats/estimates.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { ExperimentContext } from "../replications/context.ts";
import type { Control } from "../replications/control.ts";
import { runKey } from "../replications/replication.ts";
import { RunSet } from "../replications/run-set.ts";
import { type Halt, powerOfTwoFrom, startOf } from "../replications/trajectory.ts";
import type { Progress } from "../replications/watcher.ts";
import type { Ending, Findings } from "../results/findings.ts";
import { hasPrecision, isSequential } from "../settings/settings.ts";
import { type Assessment, assess, type LongRunMethod } from "./assess-long-runs.ts";
import {
  CEILING_AIM,
  goalOf,
  impreciseNote,
  likelyEnd,
  mostEvents,
  type Shortfall,
  shortfall,
} from "./stopping-rule.ts";

/** No run is judged precise on fewer events. By default there is no hurry, so it takes more. */
const LEAST_EVENTS = { asked: 100_000, byDefault: 1_000_000 };
const LEAST_EVENTS_PER_TRANSITION = 20;
/** A warm-up that is not seen to end holds the run up for this many times the least length. */
const UNSETTLED_FACTOR = 8;
const OUTLIVING = 30;
/** A run of fixed length goes there in stages, so that its readings are close enough for an interval early on. */
const FIRST_STAGE = { events: 1_000_000, perTransition: 200 };
/** A check of more results than this would hold up a run that is watched, so between checks it shows means alone. */
const MOST_CHECKED_MEANWHILE = 5000;

/** Runs for the given length, or until two checks in a row find the results precise. */
export async function runLong(
  context: ExperimentContext,
  point: DesignPoint,
  method: LongRunMethod,
  tell: (reached: Progress) => void,
): Promise<Findings | undefined> {
  const goal = goalOf(point.settings);
  const findings = await context.task<Findings>(
    `point ${point.index} ${goal}`,
    point.index,
    async (finish) => {
      const set = new RunSet(context, point, 0, method.grid);
      await set.load();
      const loop = new LongRuns(set, method, context.control, tell);
      const found = await (isSequential(point.settings)
        ? loop.untilPrecise(goal)
        : loop.forFixedLength());
      await set.finish(found.ended === "stopped" || !point.settings.sweeps?.length);
      for (const { key } of set.runs) context.events.delete(key);
      if (found.ended !== "stopped") finish(found);
      return found;
    },
  );
  if (findings) context.events.set(runKey(point, 0), findings);
  return findings;
}

interface Check extends Assessment {
  readonly halts: readonly Halt[];
  readonly short: Shortfall;
}

class LongRuns {
  private readonly point: DesignPoint;
  private readonly origin: number;
  private readonly until: number;
  private readonly resumedAt: number;
  private readonly least: number;
  private readonly skipped: ReadonlySet<string>;
  private shown: Check | undefined;
  /** The length at which it is likely to end. */
  private expected = Infinity;

  constructor(
    private readonly set: RunSet,
    private readonly method: LongRunMethod,
    control: Control,
    private readonly tell: (reached: Progress) => void,
  ) {
    const { point, runs } = set;
    const { skipped } = control;
    this.skipped = skipped;
    this.point = point;
    this.origin = runs[0].origin;
    this.until = point.settings.until ?? Infinity;
    this.resumedAt = Math.max(...runs.map(({ resumedAt }) => resumedAt));
    this.least = hasPrecision(point.settings) ? LEAST_EVENTS.asked : LEAST_EVENTS.byDefault;
    set.onInterim = (halts) => {
      const isCostly = point.resultLayout.quantities.numerator.length > MOST_CHECKED_MEANWHILE;
      if (isCostly && runs.length === 1 && skipped.size === 0 && control.state === "running") {
        this.showMeans(halts[0].last);
        return false;
      }
      const check = this.check(halts);
      this.show(check);
      return this.isDoneBySkipping(check);
    };
  }

  async forFixedLength(): Promise<Findings> {
    const { point, origin, until } = this;
    const growth = this.method.grid.cells < 128 ? 2 : 4;
    let length = powerOfTwoFrom(
      point.timeFor(FIRST_STAGE.events / point.runs, FIRST_STAGE.perTransition),
    );
    while (origin + length < this.resumedAt) length *= growth;
    for (; ; length *= growth) {
      const isLast = 2 * length > until - origin;
      const halts = await this.set.reach(isLast ? until : origin + length);
      const ending = interruptionOf(halts) ?? (isLast ? endingAtHorizon(halts) : undefined);
      if (ending) return this.conclude(this.check(halts), ending);
    }
  }

  async untilPrecise(goal: string): Promise<Findings> {
    const { point, origin, until, least } = this;
    const { record } = this.set.runs[0];
    const first = point.timeFor(least / point.runs, LEAST_EVENTS_PER_TRANSITION) / 2;
    let length = powerOfTwoFrom(Math.min((until - origin) / 8, first));
    while (origin + length < this.resumedAt) length = nextCheck(length);
    this.expected = nextCheck(length);

    for (; ; length = nextCheck(length)) {
      const lastLength = record.lastCheck?.goal === goal ? record.lastCheck.length : Infinity;
      const horizon = Math.min(until, origin + Math.min(length, lastLength));
      const check = this.check(await this.set.reach(horizon));
      const { part, short, events } = check;
      const interruption = interruptionOf(check.halts);
      if (interruption === "stopped" && this.isDoneBySkipping(check))
        return this.concludePrecise(check);
      if (interruption) return this.conclude(check, interruption);

      const ceiling = Number(((CEILING_AIM * horizon * mostEvents(point)) / events).toPrecision(3));
      const affordable = until < Infinity ? Infinity : ceiling - origin;
      const isAtCeiling = horizon >= until || length >= lastLength || affordable < 1.01 * length;
      if (!isAtCeiling && affordable < nextCheck(length))
        record.lastCheck = { goal, length: affordable };
      if (check.halts.some(({ deadlock }) => deadlock)) {
        if (isAtCeiling || haveOutlived(check.halts)) return this.conclude(check, "deadlock");
        continue;
      }
      // Stopping at the first check that looks precise would favour runs that underestimate their variance.
      const isPrecise = !short.wait && (part.settled || events >= UNSETTLED_FACTOR * least);
      const isLongEnough = events >= least || isAtCeiling || length >= (until - origin) / 4;
      if (isPrecise && isLongEnough && (record.met === goal || isAtCeiling))
        return this.concludePrecise(check);
      const isHopeless =
        part.overloaded &&
        events >= least &&
        (short.factor <= 1 || events >= UNSETTLED_FACTOR * least);
      if (isHopeless || (isAtCeiling && part.overloaded)) return this.conclude(check, "until");
      if (isAtCeiling)
        return this.conclude(check, "until", [impreciseNote(point.settings, short.wait)]);
      record.met = isPrecise ? goal : undefined;
      const likely = short.wait && short.factor <= 1 ? affordable : likelyEnd(length, short.factor);
      this.expected = Math.min(affordable, Math.max(likely, nextCheck(length)));
      this.show(check);
    }
  }

  private check(halts: readonly Halt[]): Check {
    const assessment = assess(this.point, this.method, this.set.runs, halts);
    return { ...assessment, halts, short: shortfall(this.point, assessment, this.skipped) };
  }

  /** The user has let go of all that it was waiting for. */
  private isDoneBySkipping({ short, events }: Check): boolean {
    return (
      this.skipped.size > 0 &&
      isSequential(this.point.settings) &&
      !short.wait &&
      events >= this.least
    );
  }

  private show(check: Check): void {
    this.shown = check;
    this.tellAt(averageTime(check.halts), check.estimates);
  }

  /** The intervals, if there are any yet, are those of the last check, and so on the wide side. */
  private showMeans(last: Reading): void {
    const { point, shown } = this;
    const first = shown?.part.stretches[0].readings[0] ?? this.set.runs[0].record.readings.at(0);
    const mean = meansBetween(point.resultLayout.quantities, first ?? startOf(point), last);
    const halfWidth = shown?.estimates.halfWidth ?? mean.map(() => Number.NaN);
    this.tellAt(last.time, { mean, halfWidth });
  }

  private tellAt(position: number, estimates: Estimates): void {
    const progress = position / Math.min(this.until, this.origin + this.expected);
    const waitingFor = isSequential(this.point.settings) ? this.shown?.short.wait : undefined;
    this.tell({ progress, position, estimates, tallies: this.shown?.tallies, waitingFor });
  }

  private concludePrecise(check: Check): Findings {
    return this.conclude(check, check.short.ending, check.short.notes);
  }

  private conclude(
    { halts, part, counts, estimates, tallies, doubts }: Check,
    ended: Ending,
    notes: readonly string[] = [],
  ): Findings {
    const deadlocks = halts.flatMap(({ deadlock }) => deadlock ?? []);
    const [deadlock] = deadlocks;
    const survivors = halts.length - deadlocks.length;
    const disagreement = `The runs disagree: ${deadlocks.length} of ${halts.length} ended in a deadlock, and the table shows one of those. The transient method estimates the time that it takes.`;
    return {
      ...counts,
      estimates,
      tallies,
      until: deadlock ? (this.until < Infinity ? this.until : deadlock.time) : averageTime(halts),
      warmup: part.stretches[0].readings[0].time,
      runs: halts.length > 1 ? halts.length : undefined,
      ended,
      unsteady: part.unsteady,
      deadlock,
      notes: [
        ...(deadlock && survivors > 0 ? [disagreement] : []),
        ...doubts.map(({ note }) => note),
        ...notes,
      ],
    };
  }
}

function averageTime(halts: readonly Halt[]): number {
  const [{ time }] = halts.map(({ last }) => last);
  return time + halts.reduce((sum, { last }) => sum + (last.time - time), 0) / halts.length;
}

function interruptionOf(halts: readonly Halt[]): "deadlock" | "stopped" | undefined {
  if (halts.some(({ why }) => why === "stopped")) return "stopped";
  return halts.every(({ deadlock }) => deadlock) ? "deadlock" : undefined;
}

function endingAtHorizon(halts: readonly Halt[]): Ending {
  return halts.some(({ deadlock }) => deadlock) ? "deadlock" : "until";
}

/** Whether the runs that are alive have gone on so much longer than the dead ones that they are not just late. */
function haveOutlived(halts: readonly Halt[]): boolean {
  const latest = Math.max(...halts.map(({ deadlock }) => deadlock?.time ?? 0));
  return halts.some(({ last }) => last.time > OUTLIVING * latest);
}
