import { ModelError } from "../../model/problem.ts";
import {
  elementsOf,
  type LogicalProcess,
  type Method,
  type Model,
  type RunSettings,
} from "../../model/types.ts";

export const DEFAULT_PRECISION = 0.05;
export const MAX_WORKERS = 64;
export const MAX_REPLICATIONS = 1_000_000;

/** The targets that stand for the results of a transient run's condition, named as in the JSON. */
export const CONDITION_TARGETS = {
  probability: "toCondition.probability",
  meanTime: "toCondition.meanTime",
} as const;

/** Settings with the defaults that do not depend on the net filled in. */
export interface Settings extends RunSettings {
  readonly method: Method;
  readonly warmup: number | "auto";
  readonly seed: number;
  readonly confidence: number;
}

/** Settings that cannot go together, as opposed to a bad model. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The condition itself names its probability by Until or, without one, its mean time. */
export function targetsOf({ targets = [], condition, until }: RunSettings): string[] {
  const squeezed = (text: string | undefined): string | undefined => text?.replace(/\s/g, "");
  const own = until === undefined ? CONDITION_TARGETS.meanTime : CONDITION_TARGETS.probability;
  return targets.map((name) => (squeezed(name) === squeezed(condition) ? own : name));
}

export function splitsRuns({ protocol = "auto" }: RunSettings): boolean {
  return protocol !== "auto" && protocol !== "serial";
}

/** Pooled runs, unless something asks for one run of a given length, or for one that is split. */
export function defaultMethod(settings: RunSettings, lps: readonly LogicalProcess[]): Method {
  const isSingle =
    settings.until !== undefined ||
    settings.replications !== undefined ||
    splitsRuns(settings) ||
    lps.some(({ processor }) => processor !== undefined);
  return isSingle ? "batch-means" : "pooled";
}

/** `given` over `saved`. `lps` are the model's. */
export function overridden(
  saved: RunSettings,
  given: RunSettings,
  lps: readonly LogicalProcess[] = [],
): Settings {
  const stated = <T extends object>(settings: T): T =>
    Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as T;
  const merged = { ...stated(saved) };
  // A length that is given is meant exactly, and a saved warm-up may not fit into it.
  if (given.until !== undefined) {
    delete merged.precision;
    delete merged.absolutePrecision;
    if (Number(merged.warmup) >= given.until) delete merged.warmup;
  }
  if (given.replications !== undefined && merged.method !== "transient")
    merged.method = "replications";
  const settings: Settings = {
    method: defaultMethod({ ...merged, ...stated(given) }, lps),
    warmup: "auto",
    seed: 1,
    confidence: 0.95,
    ...merged,
    ...stated(given),
  };
  const { warmup, until } = settings;
  if (usesWarmup(settings) && Number(warmup) >= Number(until)) {
    throw new ModelError(
      `The warm-up of ${warmup} leaves nothing of a run until ${until}. Shorten it.`,
    );
  }
  return settings;
}

/** The settings of the model's first experiment. */
export function savedSettings(model: Model): RunSettings {
  const [saved] = elementsOf(model, "experiment");
  if (!saved) return {};
  const { type: _type, id: _id, name: _name, ...settings } = saved;
  return settings;
}

export function usesWarmup({ method }: RunSettings): boolean {
  return method !== "regenerative" && method !== "transient";
}

/** Without what only says how the machine is used. */
export function repeatable<T extends RunSettings>({
  workers: _workers,
  protocol: _protocol,
  split: _split,
  ...rest
}: T): Omit<T, "workers" | "protocol" | "split"> {
  return rest;
}

export function isReplicated({ method }: RunSettings): boolean {
  return method === "replications" || method === "transient";
}

export function hasPrecision({ precision, absolutePrecision }: RunSettings): boolean {
  return precision !== undefined || absolutePrecision !== undefined;
}

/** Whether it goes on until its results are precise, which it does when nothing else says how long. */
export function isSequential(settings: RunSettings): boolean {
  const { until, replications, method } = settings;
  const isBounded =
    until !== undefined ||
    method === "transient" ||
    (method === "replications" && replications !== undefined);
  return hasPrecision(settings) || !isBounded;
}
