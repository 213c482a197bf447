import type { Formula } from "../../expression/formula.ts";
import type {
  Colour,
  DepartureOrder,
  Discipline,
  Id,
  Path,
  ProbeEnd,
  StatsLevel,
  Timing,
} from "../types.ts";

/** A net with its subnets expanded, its names looked up, and its links turned into indices. */
export interface FlatNet {
  readonly colours: readonly Colour[];
  readonly places: readonly FlatPlace[];
  readonly transitions: readonly FlatTransition[];
  readonly queues: readonly FlatQueue[];
  readonly lps: readonly FlatLp[];
  readonly measures: readonly FlatMeasure[];
  readonly probes: readonly FlatProbe[];
  /** The one that `flatten` was given. */
  readonly condition?: Value;
}

/** In place of an index into `colours`. */
export const PLAIN = -1;
export const ALL_COLOURS = -2;
/** In place of any other index. */
export const NONE = -1;

/** The most tokens of one colour that a place can hold. */
export const MAX_TOKENS = 2 ** 31 - 1;

export interface TokenCount {
  readonly place: number;
  readonly colour: number;
  /** Counts the queue of a queueing place instead of its depository. */
  readonly inQueue: boolean;
}

/** A plain number unless it depends on the marking. */
export type Value = Formula<TokenCount>;

export interface FlatLaw {
  readonly kind: string;
  /** As `LawArgs` orders them. */
  readonly args: readonly Value[];
  readonly shift: Value;
}

export interface Named {
  /** From the top sheet. It seeds the random streams. */
  readonly path: Path;
  /** `Outer.Inner` inside an instance. */
  readonly name: string;
  /** The document element that this comes from. */
  readonly element: Id;
}

export interface FlatHolding {
  readonly colour: number;
  readonly initial: number;
  /** Infinity if there is none. */
  readonly capacity: number;
  /** Present in a queueing place. */
  readonly service: FlatLaw | undefined;
  readonly priority: number;
  /** Of the place or depository, and of the queue. */
  readonly stats?: StatsLevel;
  readonly queueStats?: StatsLevel;
}

export interface FlatPlace extends Named {
  /** Every colour that it can hold; at least one. */
  readonly holdings: readonly FlatHolding[];
  readonly capacity: number;
  readonly departure: DepartureOrder;
  readonly queue: number;
}

export interface FlatQueue extends Named {
  readonly discipline: Discipline;
  readonly servers: number;
  readonly quantum: number;
}

export interface FlatArc {
  readonly place: number;
  readonly colour: number;
  readonly count: Value;
}

/** What is drawn by priority and weight when there is a conflict: a transition, or one binding of it. */
export interface Contender {
  readonly priority: number;
  readonly weight: Value;
}

/** A binding contends, and has servers, as a transition of its own would. */
export interface FlatBinding extends Contender {
  /** Among those of its transition. */
  readonly index: number;
}

/** Each list holds a place and colour at most once. */
export interface FlatMode {
  readonly id: Id;
  readonly name: string;
  readonly weight: Value;
  /** The transition's guard and the mode's own. */
  readonly guard: Value;
  readonly delay: FlatLaw | undefined;
  readonly priority: number;
  readonly input: readonly FlatArc[];
  readonly output: readonly FlatArc[];
  readonly inhibitor: readonly FlatArc[];
  /** Present if the transition has several. The modes of one binding are neighbours, and share this. */
  readonly binding?: FlatBinding;
}

export interface FlatTransition extends Named, Contender {
  readonly kind: Timing["kind"];
  /** Infinity for an immediate transition and for one with a queue. */
  readonly servers: number;
  readonly ageMemory: boolean;
  readonly queue: number;
  readonly modes: readonly FlatMode[];
}

export interface FlatLp {
  readonly name: string;
  readonly element: Id;
  readonly processor: number | undefined;
  readonly pinned?: boolean;
  readonly places: readonly number[];
  readonly transitions: readonly number[];
}

/** A long-run average that a measure is built from. */
export type Index =
  | { readonly kind: "mean"; readonly value: Value }
  /** Counts the firings that happen out of a marking in which the condition holds. */
  | { readonly kind: "throughput"; readonly transition: number; readonly condition: Value };

export interface FlatMeasure extends Named {
  readonly formula: Formula<Index>;
}

export interface FlatProbe extends Named {
  readonly from: { readonly place: number; readonly on: ProbeEnd["on"] };
  readonly to: FlatProbe["from"];
  /** Undefined for all. */
  readonly colours: readonly number[] | undefined;
  readonly stats: StatsLevel;
  /** Rising, and each once. */
  readonly percentiles: readonly number[];
  /** The places that the user has put on its route, and taken off it. */
  readonly through: readonly number[];
  readonly avoiding: readonly number[];
  readonly restart: boolean | undefined;
}

export function contenderOf(transition: FlatTransition, mode: FlatMode): Contender {
  return mode.binding ?? transition;
}

export function bindingCountOf({ modes }: FlatTransition): number {
  return (modes.at(-1)?.binding?.index ?? 0) + 1;
}

/** For messages: "Transition serve", "Transition serve (mode big)" or "Transition serve (x=red)". */
export function modeTitle(
  transition: Pick<Named, "name">,
  mode: Pick<FlatMode, "name" | "binding">,
): string {
  return `Transition ${transition.name}${mode.name ? ` (${mode.binding ? "" : "mode "}${mode.name})` : ""}`;
}
