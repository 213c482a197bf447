import { boundsFrom, semiflowsOf } from "../../analysis/structure/semiflows.ts";
import { unfold } from "../../analysis/structure/unfolding.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { leastDelay } from "../../compile/lookahead.ts";
import { JobClass, type LawRow, Mode } from "../../compile/tables.ts";
import { hasAnyCapacity } from "../../model/flat/holdings.ts";
import { type FlatMode, type FlatNet, type FlatTransition, NONE } from "../../model/flat/types.ts";
import { deterministic } from "../../model/laws/bounded.ts";
import { exponential } from "../../model/laws/exponential.ts";
import { isSequential } from "../../model/laws/index.ts";

/** The least of more draws than this is too small to be worth computing. */
const LONGEST_FUTURE_LIST = 32;
/** Invariants take long to find in a net of more places. */
const MOST_PLACES = 400;

/**
 * A transition or queue whose next delays can be read off its random stream (Nicol's future list).
 * The first of them to end is one of the next `count`, since no more can be under way at once.
 */
export interface FutureList {
  readonly kind: "mode" | "queue";
  readonly index: number;
  readonly count: number;
  /** What it peeks at, the mode itself or the queue's job classes, each with the delay that is counted on anyway. */
  readonly draws: readonly { readonly source: number; readonly least: number }[];
}

/** By place: the most tokens that its capacity and the P-invariants let it hold. */
function populationBounds(net: FlatNet): number[] {
  if (net.places.length > MOST_PLACES) return net.places.map(({ capacity }) => capacity);
  const unfolding = unfold(net);
  const ofCells = boundsFrom(unfolding, semiflowsOf(unfolding).ofPlaces ?? []);
  const sums = net.places.map(() => 0);
  for (const [cell, { place, capacity }] of unfolding.cells.entries())
    sums[place] += Math.min(capacity, ofCells[cell]);
  return sums.map((sum, place) => Math.min(sum, net.places[place].capacity));
}

/** Whether its delays follow from its stream alone. */
function isPredictable(law: LawRow): boolean {
  return !isSequential(law) && [...law.args, law.shift].every((value) => typeof value === "number");
}

export function findFutureLists({ net, tables, firstMode }: CompiledNet): FutureList[] {
  const bounds = populationBounds(net);
  const takers = net.places.map(() => 0);
  for (const { modes } of net.transitions)
    for (const { input } of modes) for (const { place } of input) takers[place]++;
  /** A race that is never disabled but by its own firing uses every delay that it draws. */
  const isPersistent = ({ input, inhibitor, output, guard }: FlatMode): boolean =>
    guard === 1 &&
    inhibitor.length === 0 &&
    input.every(({ place, count }) => takers[place] === 1 && typeof count === "number") &&
    output.every(({ place }) => !hasAnyCapacity(net.places[place]));
  const atOnce = ({ servers }: FlatTransition, { input }: FlatMode): number =>
    Math.min(
      servers,
      ...input.map(({ place, count }) =>
        typeof count === "number" ? Math.floor(bounds[place] / count) : Infinity,
      ),
    );

  const futureLists: FutureList[] = [];
  const jobsAtOnce = net.queues.map(() => 0);
  net.transitions.forEach((transition, index) => {
    const { kind, queue, servers, ageMemory, modes } = transition;
    modes.forEach((mode, at) => {
      const source = firstMode[index] + at;
      const law = tables.laws[tables.modes[source * Mode.size + Mode.law]];
      if (queue !== NONE) jobsAtOnce[queue] += atOnce(transition, mode);
      if (queue !== NONE || !law || !isPredictable(law) || law.kind === deterministic.kind) return;
      // The one clock of an exponential race is drawn anew whenever its busy servers change.
      const isRedrawn = law.kind === exponential.kind && law.shift === 0 && servers > 1;
      if (kind === "race" && (isRedrawn || ageMemory || !isPersistent(mode))) return;
      futureLists.push({
        kind: "mode",
        index: source,
        count: atOnce(transition, mode),
        draws: [{ source, least: leastDelay(law) }],
      });
    });
  });
  for (const [place, { queue }] of net.places.entries())
    if (queue !== NONE) jobsAtOnce[queue] += bounds[place];

  const classes = net.queues.map((): number[] => []);
  for (let at = 0; at < tables.jobClasses.length; at += JobClass.size)
    classes[tables.jobClasses[at + JobClass.queue]].push(at / JobClass.size);
  net.queues.forEach(({ discipline, servers }, index) => {
    const laws = classes[index].map(
      (jobClass) => tables.laws[tables.jobClasses[jobClass * JobClass.size + JobClass.law]],
    );
    // Whatever classes the jobs are of, the n-th must draw from the same place in the stream.
    const drawAlike = laws.every(
      (law) => law === laws[0] || (law.kind === exponential.kind && laws[0].kind === law.kind),
    );
    if (!laws.every(isPredictable) || !drawAlike || laws[0].kind === deterministic.kind) return;
    const holdsServer = discipline === "FCFS" || discipline === "RANDOM" || discipline === "PRIO";
    const draws = classes[index].map((source, at) => ({ source, least: leastDelay(laws[at]) }));
    futureLists.push({
      kind: "queue",
      index,
      count: Math.min(holdsServer ? servers : Infinity, jobsAtOnce[index]),
      draws,
    });
  });
  return futureLists.filter(({ count }) => count <= LONGEST_FUTURE_LIST);
}
