import type { CompiledNet } from "../compile/compile.ts";
import type { Mapping } from "../kernel/share.ts";
import { listNames } from "../model/flat/checks.ts";
import { ModelError } from "../model/problem.ts";
import type { Protocol, RunSettings } from "../model/types.ts";
import { cutIntoBlocks, needsBlocks } from "../parallel/blocks.ts";
import {
  keepTogether,
  lpOfRegions,
  mappingOf,
  mapRegions,
  namedProcessors,
} from "../parallel/mapping.ts";
import type { Pilot } from "./pilot.ts";
import { UsageError } from "./settings.ts";

export const MAX_WORKERS = 64;

/** Below this many events per worker and window, the barrier costs more than a worker saves. */
const EVENTS_THAT_PAY = 24;

/** How one run uses the machine. */
export interface Placement {
  readonly protocol: Exclude<Protocol, "auto">;
  readonly mapping: Mapping;
  /** What the user should know about the choice. */
  readonly notes: readonly string[];
}

interface Request extends RunSettings {
  readonly workers: number;
  /** No other run of the experiment can use the workers instead. */
  readonly isAlone: boolean;
  /** Sets of slots that must share a worker and a block. */
  readonly together: readonly (readonly number[])[];
}

export function placeRun(compiled: CompiledNet, request: Request, pilot: () => Pilot): Placement {
  const { protocol = "auto", workers, method, isAlone } = request;
  const { slotRegion } = compiled.tables;
  const together = request.together.map((slots) => slots.map((slot) => slotRegion[slot]));
  const finish = (workerOfRegion: Int32Array, count: number): Mapping => {
    const blocks = needsBlocks(compiled)
      ? cutIntoBlocks(compiled, together, pilot().rate)
      : undefined;
    return mappingOf(compiled, workerOfRegion, count, blocks);
  };
  const serial = (why?: string): Placement => ({
    protocol: "serial",
    mapping: finish(new Int32Array(compiled.regions.count), 1),
    notes: why && isAlone && workers > 1 ? [`Running on one worker: ${why}`] : [],
  });
  if (protocol === "serial" || (protocol === "auto" && workers === 1)) return serial();
  if (method === "regenerative") {
    const why = "the regenerative method must see the whole marking after every event.";
    if (protocol === "auto") return serial(why);
    throw new UsageError(`The ${protocol} protocol cannot be used: ${why}`);
  }
  if (typeof SharedArrayBuffer === "undefined") {
    const why = "the page is not cross-origin isolated, so workers cannot share memory.";
    if (protocol === "auto") return serial(why);
    throw new ModelError(`The ${protocol} protocol cannot run: ${why}`);
  }

  const { load, rate } = pilot();
  const mapping = finish(keepTogether(mapRegions(compiled, workers, load), together), workers);
  // Processors given by hand are a wish to see the net run on them, whether or not that pays.
  const isWished = protocol !== "auto" || namedProcessors(compiled).length > 1;
  const objection = !isWished && objectionTo(mapping, rate);
  if (objection) return serial(objection);
  const cut = [...lpOfRegions(compiled).cut].map((lp) => compiled.net.lps[lp].name);
  const note = `Some nodes of ${listNames(cut)} must stay with nodes of another LP, and run there.`;
  return { protocol: "window", mapping, notes: cut.length > 0 ? [note] : [] };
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
