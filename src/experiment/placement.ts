import type { CompiledNet } from "../compile/compile.ts";
import type { Mapping } from "../kernel/share.ts";
import { listNames } from "../model/flat/checks.ts";
import { ModelError } from "../model/problem.ts";
import type { RunSettings } from "../model/types.ts";
import { lpOfRegions, mapRegions, namedProcessors } from "../parallel/mapping.ts";
import type { Host } from "./host.ts";
import type { Pilot } from "./pilot.ts";

export const MAX_WORKERS = 64;

/** Below this many events per worker and window, the barrier costs more than a worker saves. */
const EVENTS_THAT_PAY = 24;

/** How a run uses the machine. */
export interface Placement {
  /** Undefined for the serial protocol. */
  readonly mapping: Mapping | undefined;
  /** What the user should know about the choice. */
  readonly notes: readonly string[];
}

export function placeRun(
  compiled: CompiledNet,
  { protocol = "auto", workers: asked }: RunSettings,
  host: Pick<Host, "cores">,
  pilot: () => Pilot,
): Placement {
  const serial = (why?: string): Placement => ({
    mapping: undefined,
    notes: why ? [`Running on one worker: ${why}`] : [],
  });
  const named = namedProcessors(compiled).length;
  const workers = Math.min(MAX_WORKERS, asked ?? (named > 1 ? named : host.cores));
  if (protocol === "serial")
    return serial(asked && asked > 1 ? "the protocol is serial." : undefined);
  if (protocol === "auto" && workers === 1) return serial();
  if (typeof SharedArrayBuffer === "undefined") {
    const why = "the page is not cross-origin isolated, so workers cannot share memory.";
    if (protocol === "auto") return serial(why);
    throw new ModelError(`The ${protocol} protocol cannot run: ${why}`);
  }

  const { load, rate } = pilot();
  const mapping = mapRegions(compiled, workers, load);
  // Processors given by hand are a wish to see the net run on them, whether or not that pays.
  const objection = protocol === "auto" && named < 2 && objectionTo(mapping, rate);
  if (objection) return serial(objection);
  const cut = [...lpOfRegions(compiled).cut].map((lp) => compiled.net.lps[lp].name);
  const note = `Some nodes of ${listNames(cut)} must stay with nodes of another LP, and run there.`;
  return { mapping, notes: cut.length > 0 ? [note] : [] };
}

function objectionTo({ workerOfRegion, lookahead }: Mapping, rate: number): string | undefined {
  if (workerOfRegion.every((worker) => worker === workerOfRegion[0])) {
    return "the net does not split into parts that can be simulated apart.";
  }
  const window = Math.min(...lookahead);
  if (window === 0) {
    return "tokens would cross between workers with no lookahead, so they would meet after every event.";
  }
  const events = (rate * window) / lookahead.length;
  if (events >= EVENTS_THAT_PAY) return undefined;
  return `each worker would have only about ${Math.ceil(events)} events between barriers, too few to gain from.`;
}
