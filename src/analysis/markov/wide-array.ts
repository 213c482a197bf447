const BASE = 2 ** 400;
const INVERSE = 2 ** -400;

/** A mantissa times a power of the base. */
export function shifted(mantissa: number, exponent: number): number {
  let value = mantissa;
  for (let left = Math.min(exponent, 5); left > 0; left--) value *= BASE;
  for (let left = Math.max(exponent, -5); left < 0; left++) value *= INVERSE;
  return value;
}

/**
 * Numbers of 0 or more, with an exponent of their own to the base 2^400. The path between two likely
 * states may be less likely than a double can hold, and still decide how they share the probability.
 * The product or quotient of two mantissas is always in range.
 */
export class WideArray {
  readonly mantissa: Float64Array;
  readonly exponent: Int32Array;

  constructor(length: number) {
    this.mantissa = new Float64Array(length);
    this.exponent = new Int32Array(length);
  }

  set(at: number, mantissa: number, exponent: number): void {
    this.mantissa[at] = 0;
    this.add(at, mantissa, exponent);
  }

  add(at: number, mantissa: number, exponent: number): void {
    if (mantissa === 0) return;
    let value = mantissa;
    let power = exponent;
    for (; value < INVERSE; power--) value *= BASE;
    for (; value > BASE && value < Infinity; power++) value *= INVERSE;
    const own = this.mantissa[at];
    const lead = power - this.exponent[at];
    if (lead === 0) this.mantissa[at] = own + value;
    else if (lead < 0 && own !== 0) this.mantissa[at] = own + shifted(value, lead);
    else {
      this.mantissa[at] = value + shifted(own, -lead);
      this.exponent[at] = power;
    }
  }

  addProduct(at: number, a: WideArray, inA: number, b: WideArray, inB: number): void {
    this.add(at, a.mantissa[inA] * b.mantissa[inB], a.exponent[inA] + b.exponent[inB]);
  }

  divide(at: number, by: WideArray, inBy: number): void {
    this.set(at, this.mantissa[at] / by.mantissa[inBy], this.exponent[at] - by.exponent[inBy]);
  }

  /** Whether the mantissa is the number itself. */
  isPlain(at: number): boolean {
    return this.exponent[at] === 0 || this.mantissa[at] === 0;
  }
}
