// Writes an exact value with no digit that its error leaves in doubt.

import type { Approximation } from "../analysis/markov/averages.ts";
import { formatNumber } from "../stats/format.ts";

export const EXACT_DIGITS = 7;

/** The most significant digits, up to seven, at which all values within the error round alike. */
export function certainDigits({ mean, error }: Approximation): number {
  let digits = EXACT_DIGITS;
  while (digits > 0 && (mean - error).toPrecision(digits) !== (mean + error).toPrecision(digits))
    digits--;
  return digits;
}

/** Such as "98.99991", or "0 ± 3e-15" if not one digit is certain. */
export function exactText(value: Approximation): string {
  const { mean, error } = value;
  const digits = certainDigits(value);
  if (digits === 0) {
    const shown = Math.abs(mean) > error ? Number(mean.toPrecision(1)) : 0;
    return `${formatNumber(shown, 1)} ± ${boundText(error + Math.abs(mean - shown))}`;
  }
  // Written out, a large number would have more digits than that.
  return Math.abs(mean) >= 10 ** digits
    ? Number(mean.toPrecision(digits)).toExponential()
    : formatNumber(mean, digits);
}

/** One digit, rounded up. */
export function boundText(bound: number): string {
  const [mantissa, exponent] = bound.toExponential(6).split("e").map(Number);
  return Number(`${Math.ceil(mantissa)}e${exponent}`).toExponential(0);
}
