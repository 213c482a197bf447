// What `import ... from "petriloom"` gives. docs/command-line.md describes it.

import { behaviourOf } from "../analysis/space/behaviour.ts";
import { structureOf } from "../analysis/structure/structure.ts";
import { importFile } from "../cli/files.ts";
import { nodeHost, nodeSolvers } from "../cli/host.ts";
import { prepareUntimed } from "../compile/prepare.ts";
import { type Analysis, analysisOf } from "../exact/analysis-report.ts";
import { checkAll } from "../exact/properties.ts";
import type { ExactResults } from "../exact/results.ts";
import { solveModel } from "../exact/solve.ts";
import { solveSweep as solveOnWorkers } from "../exact/sweep.ts";
import { GENERATORS } from "../examples/index.ts";
import { Control } from "../experiment/replications/control.ts";
import type { Results } from "../experiment/results/results.ts";
import { simulate } from "../experiment/run.ts";
import { UsageError } from "../experiment/settings/settings.ts";
import type { ReadOptions } from "../formats/format.ts";
import { settingsFault } from "../formats/native/schema.ts";
import { readModel } from "../formats/read.ts";
import { WRITERS, writerFor } from "../formats/write.ts";
import type { Problem } from "../model/problem.ts";
import type { Model, RunSettings } from "../model/types.ts";

export type { Estimate } from "../experiment/results/results.ts";
export { ModelError } from "../model/problem.ts";
export type { Element, Law } from "../model/types.ts";
export { build, type NetSpec, type PlaceSpec, type TransitionSpec } from "./build.ts";
export type { Analysis, ExactResults, Model, Problem, Results, RunSettings };
export { UsageError };

export interface CommonOptions {
  /** Other values for the model's parameters. */
  readonly set?: Readonly<Record<string, number>>;
  /** Told of each thing that the command line would warn of before it starts. */
  readonly onWarning?: (warning: Problem) => void;
}

export interface RunOptions extends RunSettings, CommonOptions {
  /** Aborting ends the run with its results so far. */
  readonly signal?: AbortSignal;
  /** Called now and then with a fraction from 0 to 1. */
  readonly onProgress?: (progress: number) => void;
}

export interface ExploringOptions extends CommonOptions {
  readonly maxMarkings?: number;
}

function valuesOf({ set = {} }: CommonOptions): Map<string, number> {
  return new Map(Object.entries(set));
}

function tell({ onWarning }: CommonOptions, warnings: readonly Problem[]): void {
  for (const warning of warnings) onWarning?.(warning);
}

/** Reads a model in any format, from a path or from bytes. `problems` is what was dropped or approximated. */
export async function read(
  source: string | Uint8Array,
  { page, timing }: Pick<ReadOptions, "page" | "timing"> = {},
): Promise<{ model: Model; problems: Problem[]; pages?: string[] }> {
  const { model, problems, pages } =
    typeof source === "string"
      ? await importFile(source, { page, timing })
      : readModel(source, { page, timing });
  return { model, problems, pages };
}

/** The text of a file with this extension, such as `.pnml`, and what the format cannot hold. A `.net` has its `.def` as `companion`. */
export function write(
  model: Model,
  extension = ".json",
): { text: string; problems: readonly Problem[]; companion?: { extension: string; text: string } } {
  const writer = writerFor(extension);
  if (writer) return writer.write(model);
  const known = WRITERS.map((each) => each.extension).join(", ");
  throw new UsageError(`There is no format ${extension}. Choose from ${known}.`);
}

/** A model of `petriloom generate`. */
export function generate(kind: string, size: number, length?: number): Model {
  const generator = GENERATORS.get(kind);
  if (generator) return generator({ size, length });
  const known = [...GENERATORS.keys()].join(", ");
  throw new UsageError(`There is no generator ${kind}. Choose from ${known}.`);
}

/** Simulates on worker threads. The options override the model's saved experiment. */
export async function run(model: Model, options: RunOptions = {}): Promise<Results> {
  const { set, onWarning, signal, onProgress, ...settings } = options;
  const fault = settingsFault(settings);
  if (fault) throw new UsageError(fault);
  signal?.throwIfAborted();
  const control = new Control();
  const stop = (): void => control.stop();
  signal?.addEventListener("abort", stop);
  return simulate(model, nodeHost(), {
    ...settings,
    set: valuesOf(options),
    control,
    watcher: {
      onOutline: ({ warnings }) => tell(options, warnings),
      onUpdate: onProgress && (({ progress }) => onProgress(progress)),
    },
  }).finally(() => signal?.removeEventListener("abort", stop));
}

export interface SolveOptions extends ExploringOptions {
  /** The time of a transient solution, and the number of equal steps up to it that are solved too. */
  readonly at?: number;
  readonly steps?: number;
  readonly condition?: string;
}

/** Exact results: in the long run, or at the time `at`. */
export function solve(model: Model, options: SolveOptions = {}): ExactResults {
  const { at, steps, condition, maxMarkings } = options;
  const { results, warnings } = solveModel(model, valuesOf(options), {
    at,
    steps,
    condition,
    maxMarkings,
  });
  tell(options, warnings);
  return results;
}

/** As `solve` at each point, on worker threads. */
export async function solveSweep(
  model: Model,
  options: SolveOptions & Required<Pick<RunSettings, "sweeps">> & Pick<RunSettings, "workers">,
): Promise<ExactResults> {
  const { at, steps, condition, maxMarkings, sweeps, workers } = options;
  const fault = settingsFault({ sweeps, workers });
  if (fault) throw new UsageError(fault);
  const question = { at, steps, condition, maxMarkings };
  const { results, warnings } = await solveOnWorkers({
    model,
    set: valuesOf(options),
    sweeps,
    question,
    ...nodeSolvers(workers),
  });
  tell(options, warnings);
  return results;
}

/** Semiflows, bounds, class and regions, and if asked the reachable markings and CTL formulas. */
export function analyse(
  model: Model,
  options: ExploringOptions & {
    readonly reachability?: boolean;
    readonly checks?: readonly string[];
  } = {},
): Analysis {
  const { compiled, warnings } = prepareUntimed(model, valuesOf(options));
  tell(options, warnings);
  const { reachability, maxMarkings, checks } = options;
  return analysisOf(
    structureOf(compiled, () => undefined).structure,
    reachability ? behaviourOf(compiled.net, { maxMarkings }) : undefined,
    checks && checkAll(model, valuesOf(options), checks, { maxMarkings }),
  );
}
