import { ModelError } from "../model/problem.ts";
import type { Model, Protocol } from "../model/types.ts";
import { DesignPoint } from "./plan/design-point.ts";
import { Control } from "./replications/control.ts";
import type { RunReport } from "./results/results.ts";
import { runStudy } from "./run.ts";
import { overridden, savedSettings, UsageError } from "./settings/settings.ts";
import type { Host } from "./workers/host.ts";

/** About half a second on one worker. A slower way is stopped after so long, and judged by its rate. */
const EVENTS = 6_000_000;
const EVENTS_PER_TRANSITION = 50;
const MOST_SECONDS = 1.5;

export interface Candidate {
  readonly protocol: Protocol;
  readonly workers: number;
}

export type ProtocolTiming = Candidate &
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
export async function compareProtocols(
  model: Model,
  host: Host,
  candidates: readonly Candidate[],
  tell: (timing: ProtocolTiming) => void,
  events = EVENTS,
): Promise<void> {
  const base = overridden(
    { seed: savedSettings(model).seed },
    { method: "batch-means", warmup: 0, protocol: "serial" },
  );
  const until = new DesignPoint(model, 0, new Map(), base, () => 1).timeFor(
    events,
    EVENTS_PER_TRANSITION,
  );
  let serial: { rate: number; bits: string | undefined } | undefined;
  for (const candidate of [{ protocol: "serial", workers: 1 } as const, ...candidates]) {
    const control = new Control();
    const watcher = {
      onUpdate: ({ run }: { run: { seconds: number } }) =>
        run.seconds > MOST_SECONDS && control.stop(),
    };
    try {
      const study = {
        model,
        settings: { ...base, ...candidate, until },
        set: new Map(),
        journal: new Map(),
      };
      const { run, ...results } = await runStudy(study, host, { control, watcher });
      const rate = (run.firings + run.completions) / run.seconds;
      const bits = run.ended === "stopped" ? undefined : JSON.stringify(results);
      serial ??= { rate, bits };
      tell({
        ...candidate,
        run,
        eventsPerSecond: rate,
        speedUp: rate / serial.rate,
        sameBits: bits && serial.bits ? bits === serial.bits : undefined,
      });
    } catch (error) {
      if (!serial || !(error instanceof ModelError || error instanceof UsageError)) throw error;
      tell({ ...candidate, refusal: error.message });
    }
  }
}
