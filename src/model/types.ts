/**
 * The document: a list of read-only plain elements linked by id. Optional fields are left out when
 * they hold their default, which the comment names.
 */

/** Unique within a model, and stable across edits: it seeds the element's random stream. */
export type Id = string;

/**
 * A node as seen from a sheet: its id, or `instance/id` for a node inside an instance, at any
 * depth. One cell of an array is `instance@cell/id`; without the cell it means every cell.
 */
export type Path = string;

/** Source text in the language of `expression/`. */
export type Expr = string;

/** Pixels at 100% zoom, with y growing downwards. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

interface Scoped {
  readonly id: Id;
  /** The subnet definition that this belongs to. Default: the top sheet. */
  readonly subnet?: Id;
}

interface Drawn extends Scoped {
  readonly layer?: Id;
}

/** Positioned by its centre. */
interface NodeBase extends Drawn, Point {
  readonly name: string;
  /** Offset of the name's centre from the node's. Default: below the node. */
  readonly label?: Point;
}

/** A delay distribution. `laws/` says which arguments each kind takes. */
export interface Law {
  readonly kind: string;
  readonly args: Readonly<Record<string, Expr | readonly Expr[]>>;
  /** Added to every sample. Default: 0. */
  readonly shift?: Expr;
}

export const DISCIPLINES = ["FCFS", "PS", "IS", "RANDOM", "PRIO", "PRIO-PREEMPT", "RR"] as const;
export type Discipline = (typeof DISCIPLINES)[number];

export interface QueueSpec {
  readonly discipline: Discipline;
  /** Default: 1. IS ignores it. */
  readonly servers?: Expr;
  /** The time slice of RR. Default: 1. */
  readonly quantum?: Expr;
}

/** A queue of the node's own, or the id of a shared one. */
export type QueueUse = QueueSpec | { readonly shared: Id };

/**
 * How much is collected, cumulatively: 0 nothing; 1 rates; 2 populations, occupancy and utilisation;
 * 3 residence times; 4 their histograms; 5 every one of them, to a file. With no level, the means are.
 */
export const STATS_LEVELS = [0, 1, 2, 3, 4, 5] as const;
export type StatsLevel = (typeof STATS_LEVELS)[number];

/** What a place says about one colour. A place also holds any colour that an arc names. */
export interface Holding {
  /** Default: the plain token. */
  readonly colour?: Id;
  /** In a queueing place these start in the depository. */
  readonly initial: Expr;
  readonly capacity?: Expr;
  /** Default: the place's law. */
  readonly service?: Law;
  /** In a priority queue the larger is served first. Default: 0. */
  readonly priority?: number;
  /** Default: that of the place, or of its queue. */
  readonly stats?: StatsLevel;
}

export const DEPARTURE_ORDERS = ["any", "fifo", "random"] as const;
export type DepartureOrder = (typeof DEPARTURE_ORDERS)[number];

export interface Place extends NodeBase {
  readonly type: "place";
  /** The colour set of its tokens. Default: it holds what its list and its arcs name. */
  readonly domain?: Id;
  /** With a colour set: a multiset, which its list adds to. */
  readonly marking?: Expr;
  readonly tokens: readonly Holding[];
  /** Over all colours, counting tokens in the queue and those a three-phase firing will bring. */
  readonly capacity?: Expr;
  /** Under `fifo` and `random` transitions see one token at a time. Default: `any`. */
  readonly departure?: DepartureOrder;
  /** Present in a queueing place. */
  readonly queueing?: {
    readonly queue: QueueUse;
    readonly service: Law;
    /** Of its queue. Default: the place's. */
    readonly stats?: StatsLevel;
  };
  readonly stats?: StatsLevel;
}

/** One way for a transition to fire. */
export interface Mode {
  /** Unique within its transition. */
  readonly id: Id;
  readonly name: string;
  /** Default: 1. The modes of a race transition race each other instead. */
  readonly weight?: Expr;
  readonly guard?: Expr;
  /** Default: the transition's law. */
  readonly delay?: Law;
  /** In the priority queue of a three-phase transition. Default: 0. */
  readonly priority?: number;
}

export type Timing =
  | { readonly kind: "immediate" }
  | {
      readonly kind: "race";
      readonly delay: Law;
      /** May be `inf`. Default: 1. */
      readonly servers?: Expr;
      /** Default: `enabling`. */
      readonly memory?: "enabling" | "age";
    }
  | {
      readonly kind: "three-phase";
      readonly delay: Law;
      /** May be `inf`. Default: 1. Unused when there is a queue. */
      readonly servers?: Expr;
      /** Firings take their tokens at once and then wait here for service. */
      readonly queue?: QueueUse;
    };

export interface Transition extends NodeBase {
  readonly type: "transition";
  readonly timing: Timing;
  /** The larger wins a conflict. Default: 1 if immediate, 0 if three-phase. Unused in a race. */
  readonly priority?: number;
  /** In place of `priority`, where that depends on its variables or on parameters. */
  readonly priorityFormula?: Expr;
  /** Default: 1. Unused in a race. */
  readonly weight?: Expr;
  readonly guard?: Expr;
  /** Default: one unnamed mode. */
  readonly modes?: readonly Mode[];
  /** Degrees clockwise from an upright bar. Default: 0. */
  readonly rotation?: number;
}

export const ARC_KINDS = ["input", "output", "inhibitor"] as const;
export type ArcKind = (typeof ARC_KINDS)[number];

/** One cell of a transition's incidence grid. */
export interface ArcTerm {
  /** Default: every mode. */
  readonly mode?: Id;
  /**
   * Default: the plain token, or at a place with a colour set the set's first variable; on an
   * inhibitor arc, all colours together.
   */
  readonly colour?: Id;
  readonly count: Expr;
}

export interface Connection {
  readonly kind: ArcKind;
  readonly place: Path;
  readonly transition: Path;
  /** Default: one plain token in every mode. */
  readonly terms?: readonly ArcTerm[];
  /** At a place with a colour set: a multiset, in place of `terms`. */
  readonly inscription?: Expr;
}

export interface Arc extends Drawn, Connection {
  readonly type: "arc";
  /** From tail to head, without the ends. Only an output arc starts at the transition. */
  readonly bends?: readonly Point[];
  readonly spline?: boolean;
  /** Offset of its multiplicities from the middle of its line. Default: beside it. */
  readonly label?: Point;
}

/** A subnet definition. Its contents are the elements whose `subnet` is this id. */
export interface Subnet {
  readonly type: "subnet";
  readonly id: Id;
  readonly name: string;
  /** The inner nodes that an instance offers to arcs from outside. */
  readonly ports: readonly Path[];
}

export const ARRAY_SHAPES = ["line", "ring", "grid", "torus"] as const;
export const DIRECTIONS = ["east", "west", "north", "south"] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** An arc between ports of neighbouring cells. */
export interface ArrayLink extends Connection {
  /** Where the place's cell lies, seen from the transition's. */
  readonly toward: Direction;
}

/** Each cell sees the parameters `index`, `row` and `column`, counted from 0. */
export interface ArraySpec {
  readonly shape: (typeof ARRAY_SHAPES)[number];
  readonly columns: Expr;
  /** Of a grid or torus. Default: as many as columns. */
  readonly rows?: Expr;
  readonly links: readonly ArrayLink[];
  readonly lpPerCell?: boolean;
}

export interface Instance extends NodeBase {
  readonly type: "instance";
  readonly definition: Id;
  /** Parameter values inside this instance, worked out on the sheet where it stands. */
  readonly overrides?: readonly { readonly name: string; readonly value: Expr }[];
  readonly expanded?: boolean;
  readonly array?: ArraySpec;
}

/** Positioned by its top left corner. */
export interface Note extends Drawn, Point {
  readonly type: "note";
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

export interface LogicalProcess {
  readonly type: "lp";
  readonly id: Id;
  readonly name: string;
  /** Paths from the top sheet. An instance or cell stands for all that it holds. */
  readonly members: readonly Path[];
  /** Counted from 1. Default: spread over the workers automatically. */
  readonly processor?: number;
  /** Automatic clustering leaves it as it is, and it never moves to another worker during a run. */
  readonly pinned?: boolean;
  /** Why automatic clustering made it. */
  readonly reason?: string;
}

export interface Layer {
  readonly type: "layer";
  readonly id: Id;
  readonly name: string;
  readonly hidden?: boolean;
  readonly locked?: boolean;
}

export interface Colour {
  readonly type: "colour";
  readonly id: Id;
  readonly name: string;
  /** `#rrggbb`. */
  readonly tint: string;
}

export interface ColourSet {
  readonly type: "colour-set";
  readonly id: Id;
  readonly name: string;
  /** Such as `{a, b}`, `circular p{1..n}` or `A * B`. A listed name that a `Colour` has means that one. */
  readonly definition: Expr;
}

/** A transition that names it has a binding for each of its colours. */
export interface Variable {
  readonly type: "variable";
  readonly id: Id;
  readonly name: string;
  /** A colour set that is no product. */
  readonly domain: Id;
}

export interface Parameter extends Scoped {
  readonly type: "parameter";
  readonly name: string;
  readonly value: Expr;
}

/** A queue that several nodes may use. One inside a subnet exists once per instance. */
export interface SharedQueue extends Scoped, QueueSpec {
  readonly type: "queue";
  readonly name: string;
}

export const PROTOCOLS = [
  "auto",
  "serial",
  "window",
  "null-message",
  "time-warp",
  "adaptive",
  "time-step",
] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** A result of the user's own, such as `P{#A > 0}` or `E{#B} / X{t}`. */
export interface Measure {
  readonly type: "measure";
  readonly id: Id;
  readonly name: string;
  readonly value: Expr;
}

/** A question about the untimed net, as a CTL formula such as `AG EF (#Idle > 0)`. */
export interface Property {
  readonly type: "property";
  readonly id: Id;
  readonly value: Expr;
}

export const TRIGGERS = ["entry", "exit"] as const;

export interface ProbeEnd {
  /** From the top sheet. */
  readonly place: Path;
  /** `entry` is before the place's queue, `exit` after its depository. */
  readonly on: (typeof TRIGGERS)[number];
}

/** The user's corrections to the route that is worked out from the net. Paths are from the top sheet. */
export interface RouteCorrections {
  /** Places that hold the job, and places that do not. Default: none. */
  readonly through?: readonly Path[];
  readonly avoiding?: readonly Path[];
  /** Whether a job that comes back to the start before it has ended is timed anew. Default: as the net suggests. */
  readonly restart?: boolean;
}

/** Measures the time that tokens take from one place to another. */
export interface Probe {
  readonly type: "probe";
  readonly id: Id;
  readonly name: string;
  readonly from: ProbeEnd;
  readonly to: ProbeEnd;
  /** The tokens that carry its timestamps. Default: all. */
  readonly colours?: readonly Id[];
  /** Default: 3. */
  readonly stats?: StatsLevel;
  /** Estimated with an interval each. In percent, between 0 and 100. */
  readonly percentiles?: readonly number[];
  readonly route?: RouteCorrections;
}

export const METHODS = [
  "pooled",
  "batch-means",
  "replications",
  "regenerative",
  "transient",
  "recurrence",
] as const;
export type Method = (typeof METHODS)[number];

export const SPLITS = ["space", "time"] as const;

/** The values `from`, `from + step` and so on, as far as `to`. */
export interface Sweep {
  readonly parameter: string;
  readonly from: number;
  readonly to: number;
  readonly step: number;
}

export interface RunSettings {
  /** Default: `pooled`, or `batch-means` for a run that has a length or is to be split. */
  readonly method?: Method;
  /** Model time, warm-up included; with a precision, the ceiling. Default: until it is precise. */
  readonly until?: number;
  /** Default: `auto`. */
  readonly warmup?: number | "auto";
  /** Stop once each half-width is within this fraction of its mean, or within the absolute one. */
  readonly precision?: number;
  readonly absolutePrecision?: number;
  /** The names of the results that must be precise. Default: all that are not negligible. */
  readonly targets?: readonly string[];
  /** With a precision, the number to start with. */
  readonly replications?: number;
  /** For the transient method: also estimate the time until this holds. */
  readonly condition?: Expr;
  /** Replaces the level of every element. */
  readonly stats?: StatsLevel;
  /** At most two. */
  readonly sweeps?: readonly Sweep[];
  /** Default: 1. */
  readonly seed?: number;
  /** Default: 0.95. */
  readonly confidence?: number;
  /** Default: one per processor that an LP names, else as many as pay. */
  readonly workers?: number;
  /** Default: `auto`. */
  readonly protocol?: Protocol;
  /** How workers share the recurrences. Default: whichever pays. */
  readonly split?: (typeof SPLITS)[number];
}

/** Saved settings. A run uses the model's first experiment. */
export interface Experiment extends RunSettings {
  readonly type: "experiment";
  readonly id: Id;
  readonly name: string;
}

export type NetNode = Place | Transition | Instance;
export type Drawable = NetNode | Arc | Note;
export type Element =
  | Drawable
  | Subnet
  | LogicalProcess
  | Layer
  | Colour
  | ColourSet
  | Variable
  | Parameter
  | SharedQueue
  | Measure
  | Property
  | Probe
  | Experiment;

export type ElementType = Element["type"];
export type ElementOf<T extends ElementType> = Extract<Element, { type: T }>;

export interface Header {
  readonly name: string;
  readonly description: string;
}

export interface Model extends Header {
  readonly elements: readonly Element[];
}

export function elementsOf<T extends ElementType>(model: Model, type: T): ElementOf<T>[] {
  return model.elements.filter((element): element is ElementOf<T> => element.type === type);
}
