import type { SlotFormula } from "../compile/tables.ts";
import { leavesOf } from "../expression/formula.ts";
import type { Address } from "../kernel/wasm-interface.ts";
import type { Value } from "../model/flat/types.ts";
import { NONE } from "../model/flat/types.ts";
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

/** The breakpoints of a game. The kernel tests those of firings and conditions after each event that can hit one. */
export class Breakpoints {
  private readonly conditions: { readonly number: number; readonly formula: SlotFormula }[] = [];
  /** As the kernel's `EventCounter` numbers the kinds of event: the breakpoint that one hits, or NONE if it may. */
  private readonly watches = new Map<number, number>();
  private readonly kinds: number;
  private built: { readonly address: Address; readonly restorations: number } | undefined;

  constructor(
    readonly all: readonly Breakpoint[],
    decoder: EventDecoder,
    private readonly stepper: EventStepper,
    resolve: (source: Expr) => Value,
  ) {
    const { net, layout } = decoder.compiled;
    const read = new Set<number>();
    const firings = new Map<number, number>();
    all.forEach((breakpoint, number) => {
      if (breakpoint.kind === "firing") {
        const index = net.transitions.findIndex(({ path }) => path === breakpoint.transition);
        if (index >= 0) firings.set(net.places.length + index, number);
      } else if (breakpoint.kind === "condition") {
        const formula = resolve(breakpoint.source);
        for (const { place } of leavesOf(formula)) read.add(place);
        this.conditions.push({ number, formula: layout.formula(formula) });
      }
    });
    const endings = Array.from(decoder.endOf, (mode) =>
      decoder.modes.at(mode === NONE ? Infinity : mode),
    );
    const subjects = [...decoder.modes, ...decoder.jobClasses, ...endings];
    this.kinds = subjects.length;
    subjects.forEach((subject, position) => {
      if (!subject) return;
      const isStart = position < decoder.modes.length && decoder.isThreePhase(position);
      const { input = [], output = [] } = subject.mode ?? {};
      const hit = isStart ? undefined : firings.get(subject.node);
      if (
        hit !== undefined ||
        read.has(subject.node) ||
        [...input, ...output].some(({ place }) => read.has(place))
      )
        this.watches.set(position, hit ?? NONE);
    });
  }

  /** Their record in the kernel, or 0 if it has none to test. A condition that holds now is hit only when it turns true again. */
  arm(): Address {
    const { kernel, restorations } = this.stepper;
    const { core, formulas } = kernel;
    if (this.watches.size === 0) return 0;
    if (this.built?.restorations !== restorations) {
      const address = core.newBreakpoints(this.kinds);
      for (const [position, number] of this.watches) core.watchEvents(address, position, number);
      for (const { formula, number } of this.conditions.toReversed())
        core.addCondition(address, formulas.add(formula), number);
      formulas.compile();
      this.built = { address, restorations };
    }
    core.turnedTrue(this.built.address);
    return this.built.address;
  }

  /** The first count or time breakpoint after `beyond`, and the count or time that it is set at. */
  next(kind: "count" | "time", beyond: number): { breakpoint?: Breakpoint; at: number } {
    let found: { breakpoint?: Breakpoint; at: number } = { at: Infinity };
    for (const breakpoint of this.all) {
      if (breakpoint.kind !== kind) continue;
      const at = breakpoint.kind === "time" ? breakpoint.time : breakpoint.count;
      if (at > beyond && at < found.at) found = { breakpoint, at };
    }
    return found;
  }
}
