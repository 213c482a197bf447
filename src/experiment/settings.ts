import { ModelError } from "../model/problem.ts";
import {
  elementsOf,
  type Method,
  type Model,
  type RunSettings,
  type Sweep,
} from "../model/types.ts";

export const DEFAULT_PRECISION = 0.05;
export const MAX_WORKERS = 64;
const MAX_POINTS = 10_000;
export const MAX_REPLICATIONS = 1_000_000;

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

/** `given` over `saved`. */
export function overridden(saved: RunSettings, given: RunSettings): Settings {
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
    method: "batch-means",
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

export function usesWarmup({ method = "batch-means" }: RunSettings): boolean {
  return method === "batch-means" || method === "replications" || method === "recurrence";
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

function sweepValues({ parameter, from, to, step }: Sweep): number[] {
  const steps = from === to ? 0 : Math.floor((to - from) / step + 1e-9);
  if (!(steps >= 0 && steps < MAX_POINTS)) {
    const cause =
      steps > 0 && step !== 0
        ? `has more than ${MAX_POINTS} values`
        : `never gets from ${from} to ${to}`;
    throw new UsageError(`The sweep of ${parameter} ${cause} in steps of ${step}.`);
  }
  // Rounding keeps 0.1 + 0.2 at 0.3.
  return Array.from({ length: steps + 1 }, (_, at) => Number((from + at * step).toPrecision(13)));
}

/** The parameter values of each point; the last sweep varies fastest. One empty point without sweeps. */
export function sweepPoints({ sweeps = [] }: RunSettings): Map<string, number>[] {
  if (sweeps.length > 2) throw new UsageError("At most two parameters can be swept at once.");
  if (sweeps.length === 2 && sweeps[0].parameter === sweeps[1].parameter) {
    throw new UsageError(`Parameter ${sweeps[0].parameter} is swept twice.`);
  }
  const lists = sweeps.map(sweepValues);
  const count = lists.reduce((product, values) => product * values.length, 1);
  if (count > MAX_POINTS)
    throw new UsageError(`The sweeps have ${count} points. The limit is ${MAX_POINTS}.`);
  return lists.reduce(
    (points, values, at) =>
      points.flatMap((point) =>
        values.map((value) => new Map(point).set(sweeps[at].parameter, value)),
      ),
    [new Map<string, number>()],
  );
}
