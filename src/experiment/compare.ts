import { ModelError } from "../model/problem.ts";
import type { Model, Protocol } from "../model/types.ts";
import { Control } from "./control.ts";
import type { Host } from "./host.ts";
import { Point } from "./point.ts";
import type { RunReport } from "./results.ts";
import { carryOut } from "./run.ts";
import { overridden, savedSettings, UsageError } from "./settings.ts";

/** About half a second on one worker. A slower way is stopped after so long, and judged by its rate. */
const EVENTS = 6_000_000;
const EVENTS_PER_TRANSITION = 50;
const MOST_SECONDS = 1.5;

export interface Contender {
  readonly protocol: Protocol;
  readonly workers: number;
}

export type Heat = Contender &
  (
    | { readonly refusal: string }
    | {
        readonly run: RunReport;
        readonly eventsPerSecond: number;
        readonly speedUp: number;
        /** Against the serial run; undefined if either was stopped early. */
        readonly sameBits: boolean | undefined;
      }
  );

/** Runs a net serially and then in each other way, one after the other, with the same seed and length. */
export async function compare(
  model: Model,
  host: Host,
  contenders: readonly Contender[],
  tell: (heat: Heat) => void,
): Promise<void> {
  const base = overridden({ seed: savedSettings(model).seed }, { warmup: 0, protocol: "serial" });
  const until = new Point(model, 0, new Map(), base, () => 1).timeFor(
    EVENTS,
    EVENTS_PER_TRANSITION,
  );
  let serial: { rate: number; bits: string | undefined } | undefined;
  for (const contender of [{ protocol: "serial", workers: 1 } as const, ...contenders]) {
    const control = new Control();
    const watcher = {
      onUpdate: ({ run }: { run: { seconds: number } }) =>
        run.seconds > MOST_SECONDS && control.stop(),
    };
    try {
      const study = {
        model,
        settings: { ...base, ...contender, until },
        set: new Map(),
        journal: new Map(),
      };
      const { run, ...results } = await carryOut(study, host, { control, watcher });
      const rate = (run.firings + run.completions) / run.seconds;
      const bits = run.ended === "stopped" ? undefined : JSON.stringify(results);
      serial ??= { rate, bits };
      tell({
        ...contender,
        run,
        eventsPerSecond: rate,
        speedUp: rate / serial.rate,
        sameBits: bits && serial.bits ? bits === serial.bits : undefined,
      });
    } catch (error) {
      if (!serial || !(error instanceof ModelError || error instanceof UsageError)) throw error;
      tell({ ...contender, refusal: error.message });
    }
  }
}
