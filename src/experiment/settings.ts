import { ModelError } from "../model/problem.ts";
import { elementsOf, type Model, type RunSettings } from "../model/types.ts";
import type { Pilot } from "./pilot.ts";

/** Without a length, a run is made about this many events long, or longer for a large net. */
const DEFAULT_EVENTS = 5_000_000;
const DEFAULT_EVENTS_PER_TRANSITION = 200;
const AUTO_WARMUP_FRACTION = 0.1;

export interface Span {
  readonly until: number;
  readonly warmup: number;
}

/** The model's saved experiment, overridden by what is given. */
export function settingsFor(model: Model, given: RunSettings): RunSettings {
  const [saved] = elementsOf(model, "experiment");
  const overrides = Object.entries(given).filter(([, value]) => value !== undefined);
  const settings: RunSettings = { ...saved, ...Object.fromEntries(overrides) };
  // A saved warm-up belongs to the saved length, and may not fit a shorter one.
  const isStale = given.warmup === undefined && Number(saved?.warmup) >= Number(given.until);
  return isStale ? { ...settings, warmup: "auto" } : settings;
}

export function spanOf(settings: RunSettings, transitions: number, pilot: () => Pilot): Span {
  const fixed = typeof settings.warmup === "number" ? settings.warmup : undefined;
  const until = settings.until ?? (fixed ?? 0) + defaultLength(transitions, pilot());
  const warmup = fixed ?? until * AUTO_WARMUP_FRACTION;
  if (warmup < until) return { until, warmup };
  throw new ModelError(
    `The warm-up of ${warmup} leaves nothing of a run until ${until}. Shorten it.`,
  );
}

function defaultLength(transitions: number, { rate, time, deadlocked }: Pilot): number {
  const events = Math.max(DEFAULT_EVENTS, DEFAULT_EVENTS_PER_TRANSITION * transitions);
  const length = deadlocked || rate === 0 ? 2 * time || 1 : events / rate;
  return Number(length.toPrecision(1));
}
