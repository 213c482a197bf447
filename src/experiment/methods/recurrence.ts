import { ModelError } from "../../model/problem.ts";
import { barrierMemory } from "../../parallel/barrier.ts";
import { type Grid, marksOf } from "../../parallel/recurrence/evolution.ts";
import { type System, systemOf } from "../../parallel/recurrence/system.ts";
import { dimensionOf, memoryBytes } from "../../parallel/recurrence/worker.ts";
import { pooledSample, type Reading } from "../../stats/estimates.ts";
import { areaOf, countEvents, departuresOf } from "../collectors/totals.ts";
import { judgeSteadyState } from "../diagnostics/withhold-intervals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { ExperimentContext } from "../replications/context.ts";
import { runKey, SLICE_MILLISECONDS } from "../replications/replication.ts";
import { cellsFor, powerOfTwoFrom } from "../replications/trajectory.ts";
import type { Findings, Wait } from "../results/findings.ts";
import { isSequential, UsageError } from "../settings/settings.ts";
import { lengthDoubts } from "./assess-long-runs.ts";
import type { Estimator } from "./method.ts";
import { goalOf, impreciseNote, mostEvents, shortfall } from "./stopping-rule.ts";
import { steadyPart } from "./warm-up.ts";

const CELLS = 256;
const LEAST_EVENTS = 1_000_000;
const LEAST_EVENTS_PER_TRANSITION = 200;
/** A worker in space needs this many stages to pay for its barriers. */
const STAGES_PER_WORKER = 200;
/** The matrices of a split in time have at most this many rows. */
const MOST_DIMENSIONS = 256;
/** Slices in a row without time passing. */
const MOST_STALLS = 50;

/** In time each worker does the work of a whole run once for each dimension, so that needs many workers. */
function divide(
  { settings, workers: most }: DesignPoint,
  system: System,
): { split: "space" | "time"; workers: number } {
  const workers = typeof SharedArrayBuffer === "undefined" ? 1 : most;
  const dimension = dimensionOf(system);
  if (settings.split === "time" && dimension > MOST_DIMENSIONS)
    throw new UsageError(
      `A split in time would need matrices of ${dimension} rows, and the limit is ${MOST_DIMENSIONS}. Split in space.`,
    );
  if (settings.split) return { split: settings.split, workers };
  if (workers > dimension + 2) return { split: "time", workers };
  return {
    split: "space",
    workers: Math.max(1, Math.min(workers, Math.floor(system.stages.length / STAGES_PER_WORKER))),
  };
}

/** The series totals of all workers; undefined if it is stopped first. */
async function evolve(
  context: ExperimentContext,
  point: DesignPoint,
  system: System,
  grid: Grid,
  onTime: (time: number) => void,
): Promise<Float64Array | undefined> {
  const { split, workers } = divide(point, system);
  const members = context.pool.take(workers);
  const bytes = memoryBytes({ system, split, workers });
  const assignment = {
    tables: point.compiled.tables,
    seed: { seed: point.settings.seed, replication: 0 },
    ...{ system, grid, split, workers },
    barrier: workers > 1 ? barrierMemory(workers) : undefined,
    memory: workers > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes),
  };
  await context.pool.guard(() =>
    Promise.all(
      members.map(({ simulator }, worker) => simulator.loadRecurrences(assignment, worker)),
    ),
  );
  for (let [before, stalls] = [-1, 0]; !context.isStopped; await context.whilePaused()) {
    const start = performance.now();
    const parts = await context.timed(() =>
      context.pool.guard(() =>
        Promise.all(
          members.map(({ simulator }) => simulator.evolve(SLICE_MILLISECONDS, grid.until)),
        ),
      ),
    );
    for (const member of members) member.spent.working += performance.now() - start;
    const [{ earliest, sums }] = parts;
    if (sums) {
      context.pool.giveBack(members);
      return sums.map((_, at) => parts.reduce((sum, part) => sum + (part.sums?.[at] ?? 0), 0));
    }
    stalls = earliest > before ? 0 : stalls + 1;
    if (stalls > MOST_STALLS)
      throw new ModelError(
        `At time ${earliest}, a cycle fires without end and time never passes. Give it a delay.`,
      );
    before = earliest;
    onTime(earliest);
  }
  return undefined;
}

/** What the kernel's own sums would be at each mark. */
function readingsOf(
  { compiled, resultLayout }: DesignPoint,
  { slotSeries }: System,
  grid: Grid,
  sums: Float64Array,
): Reading[] {
  const marks = marksOf(grid);
  const readings = marks.map((time) => ({
    time,
    totals: new Float64Array(resultLayout.collectorPlan.totals),
  }));
  for (const { slot, rises, falls } of slotSeries) {
    let [tokens, area, departures] = [compiled.tables.initial[slot], 0, 0];
    marks.forEach((time, mark) => {
      const [up, down] = [rises, falls].map((series) =>
        sums.subarray(3 * (series * marks.length + mark)),
      );
      area +=
        tokens * (time - (marks[mark - 1] ?? 0)) +
        ((up[0] - down[0]) * time - (up[1] - down[1]) - (up[2] - down[2]));
      tokens += up[0] - down[0];
      departures += down[0];
      readings[mark].totals[areaOf(slot)] = area;
      readings[mark].totals[departuresOf(slot)] = departures;
    });
  }
  return readings;
}

/** Batch means of a run whose firing times come from max-plus recurrences. With a precision it doubles its length until that is met. */
export const recurrence: Estimator = async (context, point, tell) => {
  const { settings, resultLayout, compiled } = point;
  const { warmup, until: ceiling = Infinity } = settings;
  const system = systemOf(compiled);
  const { arrivals, integrals, probes } = resultLayout.collectorPlan;
  if (arrivals.length + integrals.length + probes.length > 0)
    throw new ModelError(
      "The recurrence method gives means only. Leave out statistics levels, probes, and measures beyond E{#place} and X{transition}.",
    );
  const origin = warmup === "auto" ? 0 : warmup;

  async function runUntilDone(finish: (findings: Findings) => void): Promise<Findings | undefined> {
    let found: Findings | undefined;
    let waitingFor: Wait | undefined;
    let estimates = {
      mean: new Float64Array(0),
      halfWidth: new Float64Array(0),
    } as Findings["estimates"];
    let length = isSequential(settings)
      ? powerOfTwoFrom(point.timeFor(LEAST_EVENTS, LEAST_EVENTS_PER_TRANSITION) / 2)
      : Infinity;
    for (let wasPrecise = false; ; length *= 2) {
      const until = Math.min(ceiling, origin + length);
      const grid = {
        origin,
        until,
        step: powerOfTwoFrom((until - origin) / cellsFor(point, CELLS)),
      };
      const sums = await evolve(context, point, system, grid, (time) =>
        tell({ progress: time / until, position: time, estimates, waitingFor }),
      );
      if (!sums) return found && { ...found, ended: "stopped" };
      const all = readingsOf(point, system, grid, sums);
      const last = all[all.length - 1];
      const readings = all.filter(({ time }, at) => time === origin + at * grid.step);
      const part = steadyPart(point, [{ readings, last }]);
      const judgement = judgeSteadyState(point, {
        sample: pooledSample(part.stretches),
        history: { totals: last.totals, unfired: new Set() },
        clock: until,
        isDead: false,
        tallies: new Map(),
        sections: [],
        doubts: lengthDoubts(point, part),
      });
      const short = shortfall(point, judgement, context.control.skipped);
      const events = countEvents(compiled, last.totals);
      const isAtCeiling =
        until >= ceiling ||
        2 * (events.firings + events.completions) > mostEvents(point) ||
        part.overloaded;
      const isPrecise: boolean = isSequential(settings) && !short.wait;
      const isShort = isSequential(settings) && !isPrecise && !part.overloaded;
      estimates = judgement.estimates;
      found = {
        ...events,
        estimates,
        until,
        tallies: new Map(),
        warmup: part.stretches[0].readings[0].time,
        unsteady: part.unsteady,
        ended: isPrecise ? short.ending : "until",
        notes: [
          ...judgement.doubts.map(({ note }) => note),
          ...(isShort ? [impreciseNote(settings, short.wait)] : short.notes),
        ],
      };
      waitingFor = isSequential(settings) ? short.wait : undefined;
      if (isAtCeiling || (isPrecise && wasPrecise)) {
        finish(found);
        return found;
      }
      wasPrecise = isPrecise;
    }
  }

  const findings = await context.task(
    `recurrence ${point.index} ${goalOf(settings)}`,
    point.index,
    runUntilDone,
  );
  if (findings) context.events.set(runKey(point, 0), findings);
  return findings;
};
