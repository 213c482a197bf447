import { difference, type Reading, sampleOfRuns, sumOf } from "../../stats/estimates.ts";
import { mergeByNumber, type Tally } from "../../stats/tally.ts";
import { countEvents, type EventCounts, sumEvents } from "../collectors/totals.ts";
import type { Doubt } from "../diagnostics/doubt.ts";
import {
  growthDoubts,
  judgeMixing,
  mixingDoubts,
  profileOf,
  type RunProfile,
} from "../diagnostics/mixing.ts";
import { judgeSteadyState } from "../diagnostics/withhold-intervals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { DEFAULT_REPLICATIONS } from "../plan/worker-division.ts";
import { runKey } from "../replications/replication.ts";
import { RunSet } from "../replications/run-set.ts";
import { cellsFor } from "../replications/trajectory.ts";
import type { Deadlock, Findings } from "../results/findings.ts";
import { isSequential } from "../settings/settings.ts";
import { leastObservations } from "./assess-long-runs.ts";
import type { Estimator } from "./method.ts";
import { type ReplicatedJudgement, type Replications, replicate } from "./replication-loop.ts";
import { CEILING_AIM, mostEvents } from "./stopping-rule.ts";
import { steadyPart } from "./warm-up.ts";

const CELLS = 128;
/** Without a length, each is about this many events long, so that its warm-up is a small part of it. */
const EVENTS_EACH = 200_000;
const EVENTS_EACH_PER_TRANSITION = 200;

/** Replications whose length is open are made so many times as long, until each has so many independent observations. */
const LENGTHENING = 4;
const OBSERVATIONS_WANTED = 50;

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
  /** Of its last three quarters, its last half after a long warm-up, or of all that follows a fixed warm-up. Version 1 stored none of these three. */
  readonly profile?: RunProfile;
  readonly overloaded?: boolean;
  readonly unfired?: readonly number[];
}

interface Verdict extends ReplicatedJudgement {
  readonly tallies: ReadonlyMap<number, Tally>;
  readonly unsteady: readonly number[];
}

/**
 * All drop the median of their warm-ups. Each one's own would be chosen to leave out its early
 * peaks, and that bias would stay however many there were.
 */
function withoutWarmup(outcomes: readonly ReplicationOutcome[]): ReplicationOutcome["cuts"] {
  const median = outcomes.map(({ wanted }) => wanted).sort((a, b) => a - b)[outcomes.length >> 1];
  return outcomes.map(({ cuts }) => cuts[Math.min(median, cuts.length - 1)]);
}

/** Undefined if it is stopped. */
async function runOne(set: RunSet, until: number): Promise<ReplicationOutcome | undefined> {
  const {
    point,
    runs: [run],
  } = set;
  await set.load();
  const [halt] = await set.reach(until);
  await set.finish(halt.why === "stopped");
  if (halt.why === "stopped") return undefined;
  const all = run.record.readings;
  // Any rise counts, as it takes most of the replications to call a population growing.
  const { stretches, unsteady, overloaded } = steadyPart(point, [{ ...halt, readings: all }], 0);
  const [{ readings, last }] = stretches;
  const isOpen = point.settings.warmup === "auto" && !halt.deadlock && all.length > 2;
  const starts = isOpen
    ? WARMUPS.map((part) => all[Math.ceil(part * (all.length - 1))])
    : [readings[0]];
  return {
    ...countEvents(point.compiled, halt.last.totals),
    cuts: starts.map((start) => ({ warmup: start.time, kept: difference(start, last) })),
    wanted: starts.filter(({ time }) => time < readings[0].time).length,
    tallies: run.talliesSince(readings[0].time, halt),
    unsteady,
    overloaded,
    deadlock: halt.deadlock,
    profile: profileOf(
      point.resultLayout,
      isOpen ? all.slice(all.length >> (readings[0].time > until / 4 ? 1 : 2)) : readings,
    ),
    unfired: halt.last.unfired,
  };
}

/** `mayLengthen` says whether longer ones could be made instead of these. */
function judge(
  point: DesignPoint,
  outcomes: readonly ReplicationOutcome[],
  until: number,
  mayLengthen: boolean,
): Verdict {
  const { resultLayout } = point;
  const isMost = (votes: number): boolean => 2 * votes > outcomes.length;
  const votes = new Map<number, number>();
  for (const row of outcomes.flatMap((each) => each.unsteady))
    votes.set(row, 1 + (votes.get(row) ?? 0));
  const unsteady = [...votes].flatMap(([row, times]) => (isMost(times) ? row : []));
  const isDead = outcomes.some(({ deadlock }) => deadlock);
  const profiles = isDead ? [] : outcomes.flatMap(({ profile }) => profile ?? []);
  const doubtsAt = (observations: number): Doubt[] =>
    mixingDoubts(resultLayout, judgeMixing(resultLayout, profiles, observations, unsteady), false);
  const isOverloaded = isMost(outcomes.filter(({ overloaded }) => overloaded).length);
  const isTooShort =
    mayLengthen &&
    !isDead &&
    !isOverloaded &&
    (unsteady.length > 0 || doubtsAt(OBSERVATIONS_WANTED).length > 0);

  const sections = outcomes.map((each) => each.tallies);
  const tallies = mergeByNumber([...sections[0].keys()], sections);
  const sample = sampleOfRuns(withoutWarmup(outcomes).map(({ kept }) => kept));
  const history = {
    totals: sumOf(outcomes.map(({ cuts }) => cuts[0].kept)).totals,
    unfired: new Set(outcomes.flatMap(({ unfired = [] }) => unfired)),
  };
  // More replications of this length do nothing about these.
  const doubts = [
    ...growthDoubts(resultLayout, unsteady),
    ...doubtsAt(leastObservations(outcomes.length)),
  ].map(({ wait: _wait, ...doubt }) => doubt);
  const evidence = { sample, history, clock: until, isDead, tallies, sections, doubts };
  return { ...judgeSteadyState(point, evidence), tallies, unsteady, isTooShort };
}

/** Replication and deletion: independent runs, each without its warm-up. */
export const replications: Estimator = async (context, point, tell) => {
  const { settings } = point;
  const { warmup } = settings;
  const origin = warmup === "auto" ? 0 : warmup;
  const count = settings.replications ?? DEFAULT_REPLICATIONS;
  const isOpen = settings.until === undefined && isSequential(settings);
  // A fixed warm-up needs only enough cells to see whether a population grows.
  const grid = { cells: cellsFor(point, warmup === "auto" ? CELLS : 32), warmup };
  let until =
    settings.until ??
    origin + Number(point.timeFor(EVENTS_EACH, EVENTS_EACH_PER_TRANSITION).toPrecision(1));
  let spent = { firings: 0, completions: 0 };

  /** How many times as long the next attempt could be, within the ceiling. */
  const lengthening = (outcomes: readonly ReplicationOutcome[]): number => {
    const [own, all] = [sumEvents(outcomes), sumEvents([spent, ...outcomes])].map(
      (each) => each.firings + each.completions,
    );
    return Math.min(
      LENGTHENING,
      Math.floor((CEILING_AIM * (mostEvents(point) - all) * outcomes.length) / (own * count)),
    );
  };
  const start = (replication: number): Promise<ReplicationOutcome | undefined> => {
    const set = new RunSet(context, point, replication, grid);
    const none = new Float64Array(0);
    set.onInterim = ([{ last }]) => {
      const progress = (replication + last.time / until) / count;
      if (replication < context.concurrency)
        tell({ progress, position: 0, estimates: { mean: none, halfWidth: none } });
      return false;
    };
    return runOne(set, until);
  };

  let shorter: Findings | undefined;
  for (;;) {
    const made = await replicate(
      context,
      point,
      {
        count,
        goal: String(until),
        spent: spent.firings + spent.completions,
        runOne: start,
        judge: (outcomes) => judge(point, outcomes, until, isOpen && lengthening(outcomes) > 1),
      },
      tell,
    );
    if (!made) return shorter && { ...shorter, ended: "stopped" };
    const findings = { ...findingsOf(point, made, until), ...sumEvents([spent, ...made.outcomes]) };
    if (!made.verdict.isTooShort || made.ended === "stopped") return findings;
    until = origin + (until - origin) * lengthening(made.outcomes);
    spent = sumEvents([findings]);
    shorter = findings;
    for (const replication of made.outcomes.keys())
      context.events.delete(runKey(point, replication));
    context.events.set(`${point.index} shorter`, spent);
  }
};

function findingsOf(
  { settings }: DesignPoint,
  made: Replications<ReplicationOutcome, Verdict>,
  until: number,
): Omit<Findings, keyof EventCounts> {
  const { outcomes, verdict, ended, notes } = made;
  const dead = outcomes.flatMap(({ deadlock }) => deadlock ?? []);
  const deadNote = `${dead.length} of ${outcomes.length} replications ended in a deadlock, and count only until then. The transient method estimates the time that it takes.`;
  return {
    estimates: verdict.estimates,
    tallies: verdict.tallies,
    until,
    warmup:
      settings.warmup === "auto"
        ? withoutWarmup(outcomes).reduce((sum, each) => sum + each.warmup, 0) / outcomes.length
        : settings.warmup,
    ended: dead.length > 0 && ended !== "stopped" ? "deadlock" : ended,
    unsteady: verdict.unsteady,
    deadlock: dead[0],
    replications: outcomes.length,
    notes: [...(dead.length > 0 ? [deadNote] : []), ...notes],
  };
}
