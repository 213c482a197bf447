import { Action } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { conditionsOf, type Threshold } from "../../compile/conditions.ts";
import { Mode, Move, OutputBatch, type SlotFormula } from "../../compile/tables.ts";
import { evaluator, leavesOf } from "../../expression/formula.ts";
import { RULES, type Rule } from "../../model/flat/resolver.ts";
import { MAX_TOKENS, modeTitle, NONE } from "../../model/flat/types.ts";
import { ModelError } from "../../model/problem.ts";
import type { Id } from "../../model/types.ts";

/** Pairs of a slot and what is added to it. A token that is taken and put back appears twice. */
export type Changes = readonly number[];

/** The level of steps that take time. Any other step goes before them. */
export const TIMED = -Infinity;

/** The element that an error message names. */
export interface ErrorSubject {
  readonly title: string;
  readonly element: Id;
}

/** One way for the state to change: a firing, its start or its end, or a completed service. */
export interface Step extends ErrorSubject {
  /** NONE for a service. */
  readonly transition: number;
  /** Among the transition's modes. */
  readonly mode: number;
  /** Among the transition's bindings, if it has several. */
  readonly binding?: number;
  /** Whether the transition's throughput counts it. */
  readonly isCounted: boolean;
  /** Only the enabled steps of the highest level can happen. */
  readonly level: number;
  readonly atLeast: readonly Threshold[];
  readonly below: readonly Threshold[];
  readonly guard: (() => number) | undefined;
  /** The slots that its guard and its multiplicities read. */
  readonly reads: readonly number[];
  readonly changes: Changes;
  readonly arcs: readonly { count: () => number; changes: Changes }[];
  /** Its rate if it is timed, else the weight of its mode. At 0 it cannot happen. */
  readonly rate: () => number;
  /** The weight of its transition or binding. */
  readonly weight: () => number;
  /** Of a timed step whose delay is not exponential. Its rate is then 1 while its clock runs. */
  readonly general?: GeneralDelay;
}

export interface GeneralDelay {
  readonly mean: number;
  /** By count: the probability of so many events of a Poisson process within it. */
  eventsIn(rate: number): Float64Array;
  /** How many of its clocks run in the marking in hand. */
  clocks(): number;
  /** A clock that is stopped goes on later from where it was. */
  readonly keepsAge: boolean;
}

export const ONE = (): number => 1;

/** A marking, and the steps that change it, built from the tables that the kernel runs. */
export class FiringRules {
  readonly compiled: CompiledNet;
  /** The kernel's slots, then any that count firings under way and the phases of delays. */
  readonly marking: Int32Array;
  readonly initial: Int32Array;
  /** By falling level. The modes of a transition are neighbours. */
  steps: readonly Step[] = [];
  /** Called after each firing, to bring slots up to date that follow from the others. They use `write`. */
  readonly afterFiring: (() => void)[] = [];
  /** The slots that the latest `fire` has written, and how many. */
  touched = new Int32Array(0);
  touches = 0;
  private before = new Int32Array(0);
  private readonly counts: number[] = [];

  constructor(compiled: CompiledNet, extraSlots = 0) {
    this.compiled = compiled;
    this.initial = new Int32Array(compiled.layout.count + extraSlots);
    this.initial.set(compiled.tables.initial);
    for (const { colours } of compiled.tables.orderedPlaces) {
      for (const { tokens, visible } of colours)
        this.initial[visible] = Math.min(1, this.initial[tokens]);
    }
    this.marking = this.initial.slice();
  }

  setSteps(steps: readonly Step[]): void {
    this.steps = steps.toSorted((a, b) => (a.level === b.level ? 0 : b.level - a.level));
    const most = steps.reduce((most, step) => Math.max(most, slotsOf(step).length), 0);
    this.touched = new Int32Array(most + this.marking.length);
    this.before = new Int32Array(this.touched.length);
  }

  /** A function of the marking in hand that refuses a value against the rule. */
  value(formula: SlotFormula, who: ErrorSubject, what: string, rule: Rule): () => number {
    if (typeof formula === "number") return () => formula;
    const { marking } = this;
    const evaluate = evaluator(formula, (slot) => (slot === NONE ? () => 0 : () => marking[slot]));
    return () => {
      const value = evaluate();
      if (rule.holds(value)) return value;
      const text = `has ${what} ${value} in a reachable marking. The ${what} must be ${rule.text}.`;
      throw new ModelError(`${who.title} ${text}`, who.element);
    };
  }

  changesIn(start: number, end: number): number[] {
    const { moves } = this.compiled.tables;
    const changes: number[] = [];
    for (let at = start; at < end; at += Move.size) {
      if (moves[at + Move.action] === Action.add)
        changes.push(moves[at + Move.target], moves[at + Move.count]);
    }
    return changes;
  }

  changesOf(outputBatch: number): number[] {
    const { outputBatches } = this.compiled.tables;
    if (outputBatch === NONE) return [];
    return this.changesIn(
      outputBatches[outputBatch + OutputBatch.moves],
      outputBatches[outputBatch + OutputBatch.movesEnd],
    );
  }

  /** A whole firing of a mode, or only its start. */
  firing(transition: number, mode: number, level: number, isWhole = true): Step {
    const { net, layout, firstMode, tables } = this.compiled;
    const owner = net.transitions[transition];
    const who = { title: modeTitle(owner, owner.modes[mode]), element: owner.element };
    const { atLeast, below, rest } = conditionsOf(net, layout, transition, owner.modes[mode]);
    const record = tables.modes.subarray((firstMode[transition] + mode) * Mode.size);
    const arcs = tables.dynamics[record[Mode.dynamics]]?.arcs ?? [];
    const later = (outputBatch: number): Changes => (isWhole ? this.changesOf(outputBatch) : []);
    const now = this.changesIn(record[Mode.moves], record[Mode.movesEnd]);
    return {
      ...who,
      transition,
      mode,
      binding: owner.modes[mode].binding?.index,
      isCounted: isWhole,
      level,
      atLeast,
      below,
      guard: rest === 1 ? undefined : this.value(rest, who, "guard", RULES.number),
      reads: [rest, ...arcs.map(({ count }) => count)].flatMap(leavesOf),
      changes: [...now, ...later(record[Mode.batch])],
      arcs: arcs.map((arc) => ({
        count: this.value(arc.count, who, "multiplicity", RULES.count),
        changes: [...this.changesOf(arc.now), ...later(arc.later)],
      })),
      rate: ONE,
      weight: ONE,
    };
  }

  isEnabled({ atLeast, below, guard }: Step): boolean {
    const { marking } = this;
    for (let at = 0; at < atLeast.length; at++) {
      if (marking[atLeast[at].slot] < atLeast[at].count) return false;
    }
    for (let at = 0; at < below.length; at++) {
      if (marking[below[at].slot] >= below[at].count) return false;
    }
    return guard === undefined || guard() !== 0;
  }

  fire(step: Step): void {
    const { arcs } = step;
    const { counts, marking } = this;
    this.touches = 0;
    // The multiplicities are those of the marking before the firing.
    for (let at = 0; at < arcs.length; at++) counts[at] = arcs[at].count();
    this.apply(step, step.changes, 1);
    for (let at = 0; at < arcs.length; at++) this.apply(step, arcs[at].changes, counts[at]);
    for (const { colours } of this.compiled.tables.orderedPlaces) {
      for (const { tokens, visible } of colours) this.write(visible, Math.min(1, marking[tokens]));
    }
    for (const update of this.afterFiring) update();
  }

  undo(): void {
    for (let at = this.touches - 1; at >= 0; at--) this.marking[this.touched[at]] = this.before[at];
  }

  private apply(step: Step, changes: Changes, times: number): void {
    for (let at = 0; at < changes.length; at += 2) {
      const count = this.marking[changes[at]] + changes[at + 1] * times;
      if (count > MAX_TOKENS) {
        const text = `puts more than ${MAX_TOKENS.toLocaleString("en")} tokens in a place, which is the limit.`;
        throw new ModelError(`${step.title} ${text}`, step.element);
      }
      this.write(changes[at], count);
    }
  }

  write(slot: number, count: number): void {
    this.touched[this.touches] = slot;
    this.before[this.touches++] = this.marking[slot];
    this.marking[slot] = count;
  }
}

/** The slots that a step writes. */
export function slotsOf({ changes, arcs }: Step): number[] {
  return [changes, ...arcs.map((arc) => arc.changes)].flat().filter((_, at) => at % 2 === 0);
}
