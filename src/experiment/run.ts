// Runs a study: plans each design point, hands it to its method, and gathers the results.

import { version } from "../../package.json";
import { explainNoTiming } from "../compile/prepare.ts";
import { ModelError } from "../model/problem.ts";
import type { Model, RunSettings } from "../model/types.ts";
import { elementsOf } from "../model/types.ts";
import { processorsOfWorkers } from "../parallel/mapping.ts";
import { workersOf } from "../parallel/protocol.ts";
import { ESTIMATORS } from "./methods/index.ts";
import { DesignPoint } from "./plan/design-point.ts";
import { divideWorkers } from "./plan/worker-division.ts";
import { mapConcurrently } from "./replications/concurrency.ts";
import { ExperimentContext, type Journal, type Shard } from "./replications/context.ts";
import { Control } from "./replications/control.ts";
import type { Progress } from "./replications/watcher.ts";
import { slotsByPath, type Watcher } from "./replications/watcher.ts";
import { wiringOf } from "./replications/wiring.ts";
import type { Conclusion, Ending } from "./results/findings.ts";
import { pointResults, type Results, type RunReport, resultTables } from "./results/results.ts";
import { overridden, repeatable, type Settings, savedSettings } from "./settings/settings.ts";
import { sweepPoints } from "./settings/sweeps.ts";
import type { Host } from "./workers/host.ts";

/** An experiment, whole: what is needed to carry it out or to go on with it. */
export interface Study {
  readonly model: Model;
  readonly settings: Settings;
  /** Values for parameters. */
  readonly set: ReadonlyMap<string, number>;
  readonly journal: Journal;
  readonly shard?: Shard;
}

export interface RunHooks {
  readonly control?: Control;
  readonly watcher?: Watcher;
  /** Called once the net and the settings have been found sound, before any work. */
  readonly begin?: () => Promise<void>;
  /** Called about once a second and at the end, to keep the study's journal safe. */
  readonly checkpoint?: (study: Study) => Promise<void>;
}

export interface RunOptions extends RunSettings, RunHooks {
  readonly set?: ReadonlyMap<string, number>;
}

/** The model's saved experiment, overridden by what is given. */
export function planStudy(model: Model, given: RunSettings, set: Study["set"] = new Map()): Study {
  return {
    model,
    settings: overridden(savedSettings(model), given, elementsOf(model, "lp")),
    set,
    journal: new Map(),
  };
}

/** Throws a `ModelError` if the model is at fault, and a `UsageError` if the settings are. */
export async function simulate(
  model: Model,
  host: Host,
  options: RunOptions = {},
): Promise<Results> {
  const { set, control, watcher, begin, checkpoint, ...given } = options;
  return runStudy(planStudy(model, given, set), host, { control, watcher, begin, checkpoint });
}

const NO_ESTIMATES = { mean: new Float64Array(0), halfWidth: new Float64Array(0) };

export async function runStudy(study: Study, host: Host, hooks: RunHooks = {}): Promise<Results> {
  const { settings, set } = study;
  const { conclusions, run } = await runPoints(study, host, hooks).catch((error) =>
    raise(explainNoTiming(study.model, set, error)),
  );
  const sweep = settings.sweeps?.length
    ? conclusions.map((each) => ({
        parameters: Object.fromEntries(each.parameters),
        ...pointResults(each),
      }))
    : undefined;
  return {
    ...(conclusions.length > 0 && !sweep
      ? pointResults(conclusions[0])
      : resultTables([], NO_ESTIMATES)),
    sweep,
    experiment: {
      ...sortedByKey(repeatable(settings)),
      set: sortedByKey(Object.fromEntries(set)),
      version,
    },
    run,
  };
}

/** The nets and workers last no longer than this, which leaves their memory to the tables of results. */
async function runPoints(
  study: Study,
  host: Host,
  hooks: RunHooks,
): Promise<{ conclusions: Conclusion[]; run: RunReport }> {
  const { model, settings, set, journal, shard } = study;
  const { control = new Control(), watcher = {} } = hooks;
  const points = sweepPoints(settings);
  const isSweep = Boolean(settings.sweeps?.length);
  const { concurrency, each } = divideWorkers(settings, points.length, host.cores);
  const pointAt = (index: number): DesignPoint =>
    atPoint(
      points[index],
      () =>
        new DesignPoint(
          model,
          index,
          new Map([...set, ...points[index]]),
          settings,
          each,
          host.collectGarbage,
        ),
    );
  const first = pointAt(0);
  const { notes } = first.placement;
  const protocol = settings.method === "recurrence" ? "max-plus" : first.placement.protocol;
  const slotsAt = watcher.onFrame ? slotsByPath(first.compiled) : new Map();
  watcher.onOutline?.({
    settings,
    rows: first.resultLayout.rows,
    slotsAt,
    wiring: watcher.onFrame && wiringOf(first.compiled),
    processors: processorsOfWorkers(first.compiled, workersOf(first.placement)),
    points: points.length,
    warnings: first.warnings,
    notes,
  });

  await hooks.begin?.();
  const checkpoint = hooks.checkpoint?.bind(undefined, study);
  const context = new ExperimentContext(host, {
    control,
    watcher,
    concurrency,
    journal,
    shard,
    checkpoint,
  });
  const progress = new Float64Array(points.length);
  const tell = (index: number, reached: Progress): void => {
    progress[index] = Math.min(1, reached.progress);
    const all = progress.reduce((sum, part) => sum + part) / points.length;
    const shown = isSweep
      ? { position: 0, estimates: NO_ESTIMATES, waitingFor: reached.waitingFor }
      : reached;
    watcher.onUpdate?.({ ...shown, progress: all, run: context.report(protocol) });
  };
  const conclude = async (index: number): Promise<Conclusion[]> => {
    if (context.isStopped && index > 0) return [];
    const point = index === 0 ? first : pointAt(index);
    const estimating = ESTIMATORS[settings.method](context, point, (reached) =>
      tell(index, reached),
    );
    const findings = await estimating.catch((error) => atPoint(points[index], () => raise(error)));
    if (!findings) return [];
    const conclusion = {
      index,
      parameters: points[index],
      rows: point.resultLayout.rows,
      findings,
    };
    const position = findings.replications ?? findings.deadlock?.time ?? findings.until;
    tell(index, {
      progress: findings.ended === "stopped" ? progress[index] : 1,
      position,
      estimates: findings.estimates,
    });
    watcher.onConclusion?.(conclusion);
    return [conclusion];
  };

  try {
    const conclusions = (await mapConcurrently(0, points.length, concurrency, conclude)).flat();
    await checkpoint?.();
    return {
      conclusions,
      run: {
        ...context.report(protocol),
        ended: endingOf(conclusions, context.isStopped && conclusions.length < points.length),
      },
    };
  } finally {
    context.pool.close();
  }
}

function raise(error: unknown): never {
  throw error;
}

/** Says which point of a sweep a bad model is bad at. */
function atPoint<T>(parameters: ReadonlyMap<string, number>, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ModelError) || parameters.size === 0) throw error;
    const where = [...parameters].map(([name, value]) => `${name} = ${value}`).join(" and ");
    throw new ModelError(
      error.problems.map((problem) => ({
        ...problem,
        message: `With ${where}: ${problem.message}`,
      })),
    );
  }
}

function sortedByKey<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1))) as T;
}

function endingOf(conclusions: readonly Conclusion[], isCutShort: boolean): Ending {
  const endings = new Set(conclusions.map(({ findings }) => findings.ended));
  if (isCutShort) return "stopped";
  return (
    (["stopped", "deadlock", "until", "precision"] as const).find((ending) =>
      endings.has(ending),
    ) ?? "until"
  );
}
