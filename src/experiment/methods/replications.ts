import {
  type CheckedEstimates,
  difference,
  estimate,
  type Reading,
  sampleOfRuns,
} from "../../stats/estimates.ts";
import { mergeTallies, type Tally } from "../../stats/tally.ts";
import { countEvents, type EventCounts, sumEvents } from "../collectors/totals.ts";
import { cellsFor, Trajectory } from "../replications/trajectory.ts";
import type { Deadlock } from "../results/findings.ts";
import { replicate } from "./many-runs.ts";
import type { Estimator } from "./method.ts";
import { withoutIntervals } from "./stopping-rule.ts";
import { steadyPart, unsteadyNotes } from "./warm-up.ts";

export const DEFAULT_REPLICATIONS = 16;
const CELLS = 128;
/** Without a length, each is about this many events long, so that its warm-up is a small part of it. */
const EVENTS_EACH = 200_000;
const EVENTS_EACH_PER_TRANSITION = 200;

/** The parts of a run that an automatic warm-up is rounded up to. */
const WARMUPS = [1 / 64, 1 / 16, 1 / 4, 1 / 2];

interface ReplicationOutcome extends EventCounts {
  /** For each warm-up that may be chosen: its sums after it, with their length of time. */
  readonly cuts: readonly { readonly warmup: number; readonly kept: Reading }[];
  /** The first of those that covers the warm-up that it shows itself. */
  readonly wanted: number;
  readonly tallies: ReadonlyMap<number, Tally>;
  readonly unsteady: readonly number[];
  readonly deadlock: Deadlock | undefined;
}

/**
 * All drop the median of their warm-ups. Each one's own would be chosen to leave out its early
 * peaks, and that bias would stay however many there were.
 */
function withoutWarmup(outcomes: readonly ReplicationOutcome[]): ReplicationOutcome["cuts"] {
  const median = outcomes.map(({ wanted }) => wanted).sort((a, b) => a - b)[outcomes.length >> 1];
  return outcomes.map(({ cuts }) => cuts[Math.min(median, cuts.length - 1)]);
}

/** Replication and deletion: independent runs, each without its warm-up. */
export const replications: Estimator = async (context, point, tell) => {
  const { settings, resultLayout, compiled } = point;
  const { warmup, confidence } = settings;
  const origin = warmup === "auto" ? 0 : warmup;
  const until =
    settings.until ??
    origin + Number(point.timeFor(EVENTS_EACH, EVENTS_EACH_PER_TRANSITION).toPrecision(1));
  const count = settings.replications ?? DEFAULT_REPLICATIONS;
  // A fixed warm-up needs only enough cells to see whether a population grows.
  const grid = { cells: cellsFor(point, warmup === "auto" ? CELLS : 32), warmup };

  async function runOne(replication: number): Promise<ReplicationOutcome | undefined> {
    const trajectory = new Trajectory(context, point, replication, grid);
    const none = new Float64Array(0);
    trajectory.onInterim = ({ last }) => {
      const progress = (replication + last.time / until) / count;
      if (replication < context.concurrency)
        tell({ progress, position: 0, estimates: { mean: none, halfWidth: none } });
    };
    await trajectory.load();
    const halt = await trajectory.reach(until);
    await trajectory.finish(halt.why === "stopped");
    if (halt.why === "stopped") return undefined;
    // Any rise counts, as it takes most of the replications to call a population growing.
    const { readings, last, unsteady } = steadyPart(trajectory, halt, 0);
    const all = trajectory.record.readings;
    const isOpen = warmup === "auto" && !halt.deadlock && all.length > 2;
    const starts = isOpen
      ? WARMUPS.map((part) => all[Math.ceil(part * (all.length - 1))])
      : [readings[0]];
    return {
      ...countEvents(compiled, halt.last.totals),
      cuts: starts.map((start) => ({ warmup: start.time, kept: difference(start, last) })),
      wanted: starts.filter(({ time }) => time < readings[0].time).length,
      tallies: trajectory.talliesSince(readings[0].time, halt),
      unsteady,
      deadlock: halt.deadlock,
    };
  }

  function analyse(outcomes: readonly ReplicationOutcome[]): {
    analysis: CheckedEstimates;
    unsteady: number[];
  } {
    const votes = new Map<number, number>();
    for (const row of outcomes.flatMap((each) => each.unsteady))
      votes.set(row, 1 + (votes.get(row) ?? 0));
    const unsteady = [...votes].flatMap(([row, times]) => (2 * times > outcomes.length ? row : []));
    const analysis = estimate(
      resultLayout.quantities,
      sampleOfRuns(withoutWarmup(outcomes).map(({ kept }) => kept)),
      confidence,
    );
    withoutIntervals(analysis, resultLayout.rows, unsteady);
    return { analysis, unsteady };
  }

  const made = await replicate(
    context,
    point,
    { count, goal: String(until), runOne, analyse },
    tell,
  );
  if (!made) return undefined;
  const { outcomes, ended, notes } = made;
  const { analysis, unsteady } = analyse(outcomes);
  const dead = outcomes.flatMap(({ deadlock }) => deadlock ?? []);
  const deadNote = `${dead.length} of ${outcomes.length} replications ended in a deadlock, and count only until then. The transient method estimates the time that it takes.`;
  const numbers = [...outcomes[0].tallies.keys()];
  return {
    ...sumEvents(outcomes),
    estimates: { mean: analysis.mean, halfWidth: analysis.halfWidth },
    tallies: new Map(
      numbers.map((number) => [
        number,
        mergeTallies(outcomes.flatMap(({ tallies }) => tallies.get(number) ?? [])),
      ]),
    ),
    until,
    warmup:
      warmup === "auto"
        ? withoutWarmup(outcomes).reduce((sum, each) => sum + each.warmup, 0) / outcomes.length
        : warmup,
    ended: dead.length > 0 && ended !== "stopped" ? "deadlock" : ended,
    unsteady,
    deadlock: dead[0],
    replications: outcomes.length,
    notes: [
      ...unsteadyNotes(resultLayout.rows, unsteady),
      ...(dead.length > 0 ? [deadNote] : []),
      ...notes,
    ],
  };
};
