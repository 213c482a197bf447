// Finds the couplings: the pairs of nodes that must be simulated in the same region, and why.

import { leavesOf } from "../expression/formula.ts";
import { positionOfColour } from "../model/flat/holdings.ts";
import {
  ALL_COLOURS,
  contenderOf,
  type FlatArc,
  type FlatLaw,
  type FlatMode,
  type FlatNet,
  type FlatTransition,
  type Named,
  NONE,
  type TokenCount,
  type Value,
} from "../model/flat/types.ts";
import { lawNamed } from "../model/laws/index.ts";

/** Places and transitions in one numbering: the places first. */
export type NodeIndex = number;

export function nodeAt(net: FlatNet, node: NodeIndex): Named {
  return node < net.places.length ? net.places[node] : net.transitions[node - net.places.length];
}

const REASONS = {
  input: (a: string, b: string) => `${a} takes tokens from ${b}`,
  inhibitor: (a: string, b: string) => `${a} is inhibited by ${b}`,
  expression: (a: string, b: string) => `an expression of ${a} counts the tokens in ${b}`,
  capacity: (a: string, b: string) => `${a} must see whether ${b} has room`,
  queue: (a: string, b: string) => `${a} shares a queue with ${b}`,
  immediate: (a: string, b: string) =>
    `${a} is immediate, and its tokens in ${b} decide at once what fires next`,
  simultaneous: (a: string, b: string) =>
    `tokens that ${a} puts in ${b} can disable a transition that is due at the same moment`,
};

/** Why two nodes must be simulated together. */
export interface Coupling {
  readonly from: NodeIndex;
  readonly to: NodeIndex;
  readonly reason: keyof typeof REASONS;
}

/** A clause such as "serve takes tokens from Waiting". */
export function explainCoupling(net: FlatNet, { from, to, reason }: Coupling): string {
  return REASONS[reason](nodeAt(net, from).name, nodeAt(net, to).name);
}

export function hasCapacity(net: FlatNet, { place, colour }: FlatArc): boolean {
  const { capacity, holdings } = net.places[place];
  return (
    capacity < Infinity ||
    holdings[positionOfColour(net.places[place], colour)]?.capacity < Infinity
  );
}

export function lawValues(law: FlatLaw | undefined): Value[] {
  return law ? [...law.args, law.shift] : [];
}

/** The token counts that the expressions of a mode read. */
export function countsReadBy(transition: FlatTransition, mode: FlatMode): TokenCount[] {
  const found: TokenCount[] = [];
  const read = (value: Value): void => {
    if (typeof value !== "number") found.push(...leavesOf(value));
  };
  for (const value of [contenderOf(transition, mode).weight, mode.weight, mode.guard]) read(value);
  for (const value of lawValues(mode.delay)) read(value);
  for (const arcs of [mode.input, mode.output, mode.inhibitor]) {
    for (const arc of arcs) read(arc.count);
  }
  return found;
}

type Visit = (from: NodeIndex, to: NodeIndex, reason: Coupling["reason"]) => void;

/** Calls back for every coupling; one pair may come more than once. */
export function forEachCoupling(net: FlatNet, visit: Visit): void {
  const firstUser = new Int32Array(net.queues.length).fill(NONE);
  const shareQueue = (node: NodeIndex, queue: number): void => {
    if (queue === NONE) return;
    if (firstUser[queue] === NONE) firstUser[queue] = node;
    else visit(node, firstUser[queue], "queue");
  };
  net.places.forEach(({ queue, holdings }, node) => {
    shareQueue(node, queue);
    for (const { service } of queue === NONE ? [] : holdings) {
      for (const read of lawValues(service).flatMap(leavesOf))
        visit(node, read.place, "expression");
    }
  });
  net.transitions.forEach((transition, index) => {
    const node = net.places.length + index;
    shareQueue(node, transition.queue);
    for (const mode of transition.modes) {
      for (const { place } of mode.input) visit(node, place, "input");
      for (const { place } of mode.inhibitor) visit(node, place, "inhibitor");
      for (const { place } of countsReadBy(transition, mode)) visit(node, place, "expression");
      for (const arc of mode.output) if (hasCapacity(net, arc)) visit(node, arc.place, "capacity");
    }
  });
  coupleImmediates(net, visit);
  coupleSimultaneous(net, visit);
}

/**
 * A set of watched token counts. It tells whether a token put by an arc changes one of them at
 * once.
 */
class WatchedCounts {
  private readonly colours = new Map<number, Set<number>>();
  private readonly net: FlatNet;

  constructor(net: FlatNet) {
    this.net = net;
  }

  /** Returns whether it was not watched before. */
  add({ place, colour }: Omit<TokenCount, "inQueue">, inQueue = false): boolean {
    const { queue, departure } = this.net.places[place];
    if (inQueue !== (queue !== NONE)) return false;
    const colours = this.colours.get(place) ?? new Set();
    const before = colours.size;
    this.colours.set(place, colours.add(departure === "any" ? colour : ALL_COLOURS));
    return colours.size > before;
  }

  isChangedBy({ place, colour }: FlatArc): boolean {
    const colours = this.colours.get(place);
    return colours !== undefined && (colours.has(colour) || colours.has(ALL_COLOURS));
  }
}

/** Priorities hold over the whole net only if immediates that can meet are decided in one place. */
function coupleImmediates(net: FlatNet, visit: Visit): void {
  if (!net.transitions.some(({ kind }) => kind === "immediate")) return;
  const watched = new WatchedCounts(net);
  for (const transition of net.transitions) {
    for (const mode of transition.kind === "race" ? [] : transition.modes) {
      for (const arc of [...mode.input, ...mode.inhibitor]) watched.add(arc);
      for (const count of countsReadBy(transition, mode)) watched.add(count, count.inQueue);
    }
  }
  net.transitions.forEach(({ kind, modes }, index) => {
    for (const arc of kind === "immediate" ? modes.flatMap((mode) => mode.output) : []) {
      if (watched.isChangedBy(arc)) visit(net.places.length + index, arc.place, "immediate");
    }
  });
}

function canCoincide({ kind }: FlatTransition, { delay }: FlatMode): boolean {
  return kind === "race" && delay !== undefined && lawNamed(delay.kind).hasAtoms === true;
}

/**
 * Regions fire the race transitions that are due at one time side by side. Two deterministic
 * transitions that inhibit each other would then both fire, so whatever can disable such a
 * transition in no time, directly or through immediates, joins its region.
 */
function coupleSimultaneous(net: FlatNet, visit: Visit): void {
  const watched = new WatchedCounts(net);
  const pending: number[] = [];
  const watch = (count: Omit<TokenCount, "inQueue">, inQueue?: boolean): void => {
    if (watched.add(count, inQueue)) pending.push(count.place);
  };
  const watchConditions = (transition: FlatTransition, mode: FlatMode): void => {
    for (const arc of mode.inhibitor) watch(arc);
    for (const count of countsReadBy(transition, mode)) watch(count, count.inQueue);
  };
  for (const transition of net.transitions) {
    for (const mode of transition.modes) {
      if (canCoincide(transition, mode)) watchConditions(transition, mode);
    }
  }
  if (pending.length === 0) return;

  const feeders = net.places.map((): [number, FlatMode, FlatArc][] => []);
  net.transitions.forEach((transition, index) => {
    for (const mode of transition.modes) {
      if (transition.kind !== "immediate" && !canCoincide(transition, mode)) continue;
      for (const arc of mode.output) feeders[arc.place].push([index, mode, arc]);
    }
  });
  for (const place of pending) {
    for (const [index, mode, arc] of feeders[place]) {
      if (!watched.isChangedBy(arc)) continue;
      visit(net.places.length + index, place, "simultaneous");
      if (net.transitions[index].kind !== "immediate") continue;
      for (const input of mode.input) watch(input);
      watchConditions(net.transitions[index], mode);
    }
  }
}
