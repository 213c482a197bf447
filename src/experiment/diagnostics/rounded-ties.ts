// Finds events that the model has at the same time, and that rounding puts in an order: 0.1 + 0.2 is later
// than 0.3 in binary. A short run looks for pending events that are all but simultaneous.

import { type CompiledNet, transitionOfMode } from "../../compile/compile.ts";
import { Mode, OutputBatch } from "../../compile/tables.ts";
import { EventKind, LAST_ROUND } from "../../kernel/codes.ts";
import { Fault } from "../../kernel/fault.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { type Pending, pendingEvents } from "../../kernel/pending-events.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { NONE } from "../../model/flat/types.ts";
import { lawNamed } from "../../model/laws/index.ts";
import { STEPS_PER_CALL } from "../../parallel/protocol.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { Doubt } from "./doubt.ts";
import { allQuantities } from "./doubt.ts";
import { flowOf } from "./slot-activity.ts";

const MOST_TIMES = 5000;
/** The run ends after listing so many events in all. */
const MOST_LISTED = 200_000;
const MOST_MODES = 20_000;
/** Times this close, as a part of their size, differ by rounding alone. */
const ROUNDING = 1e-13;

/** Whether some delay has a value of its own that binary fractions do not hold exactly. */
function hasInexactDelays({ tables }: CompiledNet): boolean {
  return tables.laws.some(({ kind, args, shift }) => {
    const isFixed = kind === "deterministic" || kind === "empirical" || lawNamed(kind).inTurn;
    return (
      isFixed &&
      [shift, ...args].some(
        (value) => typeof value !== "number" || !Number.isInteger(value * 2 ** 20),
      )
    );
  });
}

/** The mode behind an event, or the job class of a queueing place, with the regions that it acts on. */
function effectOf(
  compiled: CompiledNet,
  { kind, source }: Pending,
): { name: () => string; regions: Set<number> } {
  const { tables, layout } = compiled;
  const flow = flowOf(compiled);
  const regions = new Set<number>();
  const visit = (slot: number): void => void regions.add(tables.slotRegion[slot]);
  if (kind === EventKind.processorSharing)
    return {
      name: () => compiled.net.queues[source].name,
      regions: regions.add(tables.slotRegion[layout.busy[source]]),
    };
  const jobClass = kind === EventKind.job ? flow.jobClassOffsets()[source] : NONE;
  const queued = jobClass === NONE ? NONE : flow.queuedSlotOf(jobClass);
  if (queued !== NONE) {
    flow.forEachMoveOfService(jobClass, visit);
    const place = (): number =>
      layout.holdings.findIndex((all) => all.some((each) => each.queued === queued));
    return { name: () => compiled.net.places[place()].name, regions };
  }
  let mode = source;
  if (kind === EventKind.job) mode = flow.modeOfJobClass(jobClass);
  if (kind === EventKind.delivery)
    mode = tables.outputBatches[source * OutputBatch.size + OutputBatch.mode] / Mode.size;
  flow.forEachMove(mode, visit);
  return { name: () => compiled.net.transitions[transitionOfMode(compiled, mode)].name, regions };
}

/** The regions in which the order of two events can matter: those with a choice between modes. */
function contestedRegions(compiled: CompiledNet): Set<number> {
  const flow = flowOf(compiled);
  const [seen, contested] = [new Set<number>(), new Set<number>()];
  for (let mode = 0; mode < flow.modeCount; mode++) {
    const region = flow.field(mode, Mode.region);
    (seen.has(region) ? contested : seen).add(region);
  }
  return contested;
}

function findRoundedTie(compiled: CompiledNet, seed: number, until: number): string[] | undefined {
  const contested = contestedRegions(compiled);
  if (contested.size === 0) return undefined;
  const kernel = new Kernel(compiled.tables, { seed, replication: 0 });
  for (let [times, listed] = [0, 0]; times < MOST_TIMES && listed < MOST_LISTED; times++) {
    const { time } = kernel.next();
    if (!(time <= until && time < Infinity)) break;
    const events = pendingEvents(kernel);
    listed += events.length;
    const near = events.filter((event) => event.time > time && event.time - time < ROUNDING * time);
    for (const first of near.length > 0 ? events.filter((event) => event.time === time) : []) {
      for (const second of near) {
        const [a, b] = [first, second].map((event) => effectOf(compiled, event));
        if ([...a.regions].some((region) => contested.has(region) && b.regions.has(region)))
          return [...new Set([a.name(), b.name()])];
      }
    }
    while (kernel.advance(time, LAST_ROUND, STEPS_PER_CALL) === STEPS_PER_CALL);
  }
  return undefined;
}

export function roundedTieDoubts({ compiled, resultLayout, settings }: DesignPoint): Doubt[] {
  const { seed, until = Infinity } = settings;
  if (compiled.tables.modeWeight.length > MOST_MODES || !hasInexactDelays(compiled)) return [];
  try {
    const names = findRoundedTie(compiled, seed, until);
    const note = `Rounding decides a tie: delays of ${listNames(names ?? [])} end at the same time in decimals but not in binary, as with 0.1 + 0.2 and 0.3, so the tie is not drawn fairly. Choose a unit of time in which the fixed delays are whole numbers.`;
    return names ? [{ note, withheld: allQuantities(resultLayout) }] : [];
  } catch (error) {
    // The run itself names a fault, if it comes that far.
    if (error instanceof Fault) return [];
    throw error;
  }
}
