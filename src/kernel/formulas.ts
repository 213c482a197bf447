// Builds the records of marking-dependent values in a core's memory, and the code that works them out.

import type { SlotFormula, Subject } from "../compile/tables.ts";
import type { Rule } from "../model/flat/resolver.ts";
import { MAX_TOKENS } from "../model/flat/types.ts";
import { instantiateWith } from "./emit.ts";
import { Fault } from "./fault.ts";
import { CALLED, compileFormulas, operandsOf, shapeOf } from "./formula-code.ts";
import type { Address, Core } from "./wasm-interface.ts";

/** What a value must keep to, and whose it is. */
export interface Check {
  readonly subject: Subject;
  readonly what: string;
  readonly rule: Rule;
}

/** By the shapes in them. The kernels of one net, and of the points of a sweep, have the same. */
const modules = new Map<string, WebAssembly.Module>();
const MOST_MODULES = 32;

/** Values that a rule is sure to let pass, so that the core need ask only about others. */
function passesOf(rule: Rule | undefined): [least: number, most: number, isWhole: boolean] {
  if (!rule) return [-Infinity, Infinity, false];
  const first = (values: number[], otherwise: number): number =>
    values.find(rule.holds) ?? otherwise;
  const isWhole = !rule.holds(1.5);
  return [
    first([-Infinity, -Number.MAX_VALUE, 0, Number.MIN_VALUE], 1),
    isWhole ? MAX_TOKENS : first([Infinity], Number.MAX_VALUE),
    isWhole,
  ];
}

export class Formulas {
  private readonly checks: (Check | undefined)[] = [];
  private readonly constants = new Map<number, Address>();
  /** By shape: its place in the core's table. */
  private readonly codes = new Map<string, number>();
  private uncompiled = new Map<string, SlotFormula>();

  constructor(
    private readonly core: Core,
    private readonly slots: Uint32Array,
  ) {}

  /** Call `compile` before the core works it out. */
  add(formula: SlotFormula, check?: Check): Address {
    const { core, codes, constants } = this;
    if (typeof formula === "number" && (check?.rule.holds(formula) ?? true)) {
      if (!constants.has(formula)) constants.set(formula, core.newConstant(formula));
      return constants.get(formula) ?? 0;
    }
    const shape = shapeOf(formula);
    if (!codes.has(shape)) {
      codes.set(shape, core.table.length + this.uncompiled.size);
      this.uncompiled.set(shape, formula);
    }
    const operands = operandsOf(formula);
    const index = this.checks.push(check) - 1;
    const address = core.newFormula(
      index,
      codes.get(shape) ?? 0,
      operands.length,
      ...passesOf(check?.rule),
    );
    operands.forEach((operand, at) => {
      if (typeof operand === "number") core.setConstantOperand(address, at, operand);
      else core.setSlotOperand(address, at, this.slots[operand.leaf]);
    });
    return address;
  }

  compile(): void {
    const { uncompiled } = this;
    if (uncompiled.size === 0) return;
    this.uncompiled = new Map();
    const key = [...uncompiled.keys()].join(" ");
    const module = modules.get(key) ?? compileFormulas([...uncompiled.values()]);
    if (modules.size >= MOST_MODULES) modules.clear();
    modules.set(key, module);
    instantiateWith(
      this.core,
      module,
      CALLED.map(([, { apply }]) => apply),
    );
  }

  /** The core has restored a snapshot, which may be from before some of the records were made. */
  forgetRecords(): void {
    this.constants.clear();
  }

  check(formula: number, value: number): void {
    const check = this.checks[formula];
    if (!check || check.rule.holds(value)) return;
    const { subject, what, rule } = check;
    throw new Fault(subject, `has ${what} ${value}. The ${what} must be ${rule.text}.`);
  }
}
