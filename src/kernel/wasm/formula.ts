import { check } from "./host";
import { allocate } from "./memory";

/**
 * A value that may depend on the marking. Its code is made for the net (../formula-code.ts), and formulas of
 * one shape share it. Their operands follow them in memory: constants, and the addresses of slots.
 */
@unmanaged
export class Formula {
  /** Its function in the table, or 0 for a constant. */
  code: u32;
  index: i32;
  constant: f64;
  /** Values that need no further check. */
  least: f64;
  most: f64;
  isWhole: bool;

  @inline evaluate(): f64 {
    return this.code === 0 ? this.constant : this.compute();
  }

  /** Of one that reads the marking and may have any value. */
  @inline unchecked(): f64 {
    return call_indirect<f64>(this.code, this.operands());
  }

  @inline operands(): usize {
    return changetype<usize>(this) + ((offsetof<Formula>() + 7) & ~7);
  }

  private compute(): f64 {
    const value = this.unchecked();
    const isFractional = <i32>this.isWhole & <i32>(floor(value) !== value);
    const isInRange = <i32>(value >= this.least) & <i32>(value <= this.most);
    if (isInRange <= isFractional) check(this.index, value);
    return value;
  }
}

export function newConstant(value: f64): Formula {
  const formula = changetype<Formula>(allocate(offsetof<Formula>("least")));
  formula.constant = value;
  return formula;
}

export function newFormula(
  index: i32,
  code: u32,
  operands: i32,
  least: f64,
  most: f64,
  isWhole: bool,
): Formula {
  const formula = changetype<Formula>(allocate(offsetof<Formula>() + 7 + 8 * operands));
  formula.index = index;
  formula.code = code;
  formula.least = least;
  formula.most = most;
  formula.isWhole = isWhole;
  return formula;
}

export function setConstantOperand(formula: Formula, position: i32, value: f64): void {
  store<f64>(formula.operands() + 8 * position, value);
}

export function setSlotOperand(formula: Formula, position: i32, slot: usize): void {
  store<usize>(formula.operands() + 8 * position, slot);
}
