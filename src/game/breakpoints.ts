import { evaluator, leavesOf } from "../expression/formula.ts";
import type { Value } from "../model/flat/types.ts";
import type { Expr, Path } from "../model/types.ts";
import type { EventDecoder } from "./event-decoder.ts";
import type { EventStepper } from "./event-stepper.ts";

export type Breakpoint =
  | { readonly kind: "condition"; readonly source: Expr }
  | { readonly kind: "firing"; readonly transition: Path; readonly name: string }
  | { readonly kind: "time"; readonly time: number }
  | { readonly kind: "count"; readonly count: number };

export function breakpointText(breakpoint: Breakpoint): string {
  switch (breakpoint.kind) {
    case "condition":
      return breakpoint.source;
    case "firing":
      return `${breakpoint.name} fires`;
    case "time":
      return `time ${breakpoint.time}`;
    case "count":
      return `event ${breakpoint.count.toLocaleString("en")}`;
  }
}

/** The breakpoints of a game, compiled so that they can be tested after each event. */
export class Breakpoints {
  /** By node: 1 if an event there can hit one. */
  readonly watched: Uint8Array;
  private readonly conditions: { breakpoint: Breakpoint; value: () => number; held: boolean }[] =
    [];
  private readonly firings = new Map<number, Breakpoint>();

  constructor(
    private readonly breakpoints: readonly Breakpoint[],
    { compiled: { net, layout } }: EventDecoder,
    private readonly stepper: EventStepper,
    resolve: (source: Expr) => Value,
  ) {
    const read = new Set<number>();
    for (const breakpoint of breakpoints) {
      if (breakpoint.kind === "firing") {
        const index = net.transitions.findIndex(({ path }) => path === breakpoint.transition);
        if (index >= 0) this.firings.set(net.places.length + index, breakpoint);
      } else if (breakpoint.kind === "condition") {
        const formula = resolve(breakpoint.source);
        for (const { place } of leavesOf(formula)) read.add(place);
        const value = evaluator(layout.formula(formula), (slot) => () => stepper.tokensOf(slot));
        this.conditions.push({ breakpoint, value, held: false });
      }
    }
    this.watched = new Uint8Array(net.places.length + net.transitions.length);
    for (const node of [...read, ...this.firings.keys()]) this.watched[node] = 1;
    net.transitions.forEach(({ modes }, index) => {
      const arcs = modes.flatMap(({ input, output }) => [...input, ...output]);
      if (arcs.some(({ place }) => read.has(place))) this.watched[net.places.length + index] = 1;
    });
  }

  /** A condition is hit only when it turns true, so that a game can go on from where it holds. */
  arm(): void {
    for (const condition of this.conditions) condition.held = condition.value() !== 0;
  }

  /** The first count or time breakpoint after `beyond`, and the count or time that it is set at. */
  next(kind: "count" | "time", beyond: number): { breakpoint?: Breakpoint; at: number } {
    let found: { breakpoint?: Breakpoint; at: number } = { at: Infinity };
    for (const breakpoint of this.breakpoints) {
      if (breakpoint.kind !== kind) continue;
      const at = breakpoint.kind === "time" ? breakpoint.time : breakpoint.count;
      if (at > beyond && at < found.at) found = { breakpoint, at };
    }
    return found;
  }

  /** The firing or condition breakpoint that the last event hit. */
  hit(): Breakpoint | undefined {
    let found: Breakpoint | undefined;
    for (const { subject, action } of this.stepper.touched)
      if (action !== "starts") found ??= this.firings.get(subject.node);
    for (const condition of this.conditions) {
      const holds = condition.value() !== 0;
      if (holds && !condition.held) found ??= condition.breakpoint;
      condition.held = holds;
    }
    return found;
  }
}
