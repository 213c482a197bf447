import { exponentialLaw } from "../model/laws/index.ts";
import { ModelError } from "../model/problem.ts";
import type {
  Arc,
  ArrayLink,
  ArraySpec,
  Direction,
  Element,
  Expr,
  Id,
  Model,
  Path,
  Place,
  Point,
  RunSettings,
  Timing,
  Transition,
} from "../model/types.ts";

export const ABOVE: Point = { x: 0, y: -30 };

export const IMMEDIATE: Timing = { kind: "immediate" };

/** An exponential race. */
export function rated(rate: Expr | number, servers?: Expr): Timing {
  return { kind: "race", delay: exponentialLaw(rate), ...(servers && { servers }) };
}

/** The delay of Nicol and Roy's models. */
export const SHIFTED_DELAY: Timing = {
  kind: "three-phase",
  delay: { ...exponentialLaw("rate"), shift: "shift" },
};

/** Draws a built-in model. A node's id is its name. */
export class ExampleBuilder {
  private readonly elements: Element[] = [];
  private members: Id[] = [];
  private arcs = 0;
  private sheet: Id | undefined;

  add(...elements: Element[]): void {
    const { sheet } = this;
    this.elements.push(...elements.map((each) => (sheet ? { ...each, subnet: sheet } : each)));
  }

  /** What `draw` adds goes into it. */
  subnet(name: string, ports: readonly Path[], draw: () => void): Id {
    const id = `subnet ${name}`;
    this.add({ type: "subnet", id, name, ports });
    this.sheet = id;
    draw();
    this.sheet = undefined;
    this.members = [];
    return id;
  }

  array(name: string, { x, y }: Point, definition: Id, array: ArraySpec, expanded = false): void {
    this.add({
      type: "instance",
      id: name,
      name,
      x,
      y,
      definition,
      array,
      ...(expanded && { expanded }),
    });
  }

  parameters(values: Readonly<Record<string, Expr | number>>): void {
    for (const [name, value] of Object.entries(values)) {
      this.add({ type: "parameter", id: `parameter ${name}`, name, value: String(value) });
    }
  }

  place(
    name: string,
    { x, y }: Point,
    initial: Expr | number = 0,
    more: Partial<Place> = {},
  ): void {
    const tokens = initial === 0 ? [] : [{ initial: String(initial) }];
    this.members.push(name);
    this.add({ type: "place", id: name, name, x, y, tokens, ...more });
  }

  transition(name: string, { x, y }: Point, timing: Timing, more: Partial<Transition> = {}): void {
    this.members.push(name);
    this.add({ type: "transition", id: name, name, x, y, timing, ...more });
  }

  input(place: Id, transition: Id, more?: Partial<Arc>): void {
    this.add({ type: "arc", id: `a${++this.arcs}`, kind: "input", place, transition, ...more });
  }

  output(transition: Id, place: Id, more?: Partial<Arc>): void {
    this.add({ type: "arc", id: `a${++this.arcs}`, kind: "output", place, transition, ...more });
  }

  inhibitor(place: Id, transition: Id, more?: Partial<Arc>): void {
    this.input(place, transition, { ...more, kind: "inhibitor" });
  }

  measures(values: Readonly<Record<string, Expr>>): void {
    for (const [name, value] of Object.entries(values))
      this.add({ type: "measure", id: `measure ${name}`, name, value });
  }

  experiment(settings: RunSettings): void {
    this.add({ type: "experiment", id: "experiment", name: "Experiment", ...settings });
  }

  /** Straight arcs in and out of a transition. */
  connect(inputs: readonly Id[], transition: Id, outputs: readonly Id[] = []): void {
    for (const place of inputs) this.input(place, transition);
    for (const place of outputs) this.output(transition, place);
  }

  /** Default: of the nodes drawn since the last one. */
  closeLp(name: string, processor?: number, members: readonly Id[] = this.members): void {
    this.add({
      type: "lp",
      id: `lp ${name}`,
      name,
      members,
      ...(processor && { processor }),
    });
    this.members = [];
  }

  finish(name: string, description: string): Model {
    return { name, description, elements: this.elements };
  }
}

/** A transition of each cell puts a token into a place of its neighbour. */
export function link(transition: Path, toward: Direction, place: Path): ArrayLink {
  return { kind: "output", transition, place, toward };
}

/** Corners, as pairs of coordinates. */
export function via(...corners: (readonly [number, number])[]): Partial<Arc> {
  return { bends: corners.map(([x, y]) => ({ x, y })) };
}

export interface Size {
  readonly size: number;
  /** Of each of Walter's lanes. */
  readonly length?: number;
}

const MAX_GENERATED_NODES = 1_100_000;

export function checkSize(size: number, nodesEach: number): void {
  if (!Number.isInteger(size) || size < 1)
    throw new ModelError(`The size is ${size}. It must be a whole number from 1.`);
  if (size * nodesEach <= MAX_GENERATED_NODES) return;
  const most = Math.floor(MAX_GENERATED_NODES / nodesEach);
  throw new ModelError(
    `Size ${size} would make ${size * nodesEach} nodes. The largest size is ${most}.`,
  );
}

/** Where item `index` stands when rows of `perRow` run to and fro, and whether its row runs leftwards. */
export function serpentine(
  index: number,
  perRow: number,
): { row: number; column: number; isBack: boolean } {
  const row = Math.floor(index / perRow);
  const isBack = row % 2 === 1;
  return { row, isBack, column: isBack ? perRow - 1 - (index % perRow) : index % perRow };
}
