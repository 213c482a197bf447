export interface Shown {
  readonly mean: string;
  /** Empty if there is no interval. */
  readonly halfWidth: string;
}

const MOST_DIGITS = 7;

function exponentOf(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)));
}

/** A number to so many significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const exponent = exponentOf(value);
  if (exponent < -4 || exponent >= 9) return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  return String(Number(value.toPrecision(Math.max(digits, exponent + 1))));
}

/** Shows no more digits than the interval supports: two of the half-width, and the mean to match. */
export function formatEstimate(mean: number, halfWidth: number | null): Shown {
  if (halfWidth === null || Number.isNaN(halfWidth))
    return { mean: formatNumber(mean), halfWidth: "" };
  // An interval this narrow is rounding noise on a value that does not vary.
  if (halfWidth <= Math.abs(mean) * 10 ** -(MOST_DIGITS + 2)) {
    return { mean: formatNumber(mean, MOST_DIGITS), halfWidth: "0" };
  }
  const lastDigit = exponentOf(Number(halfWidth.toPrecision(2))) - 1;
  if (lastDigit < -MOST_DIGITS - 1 || Math.abs(mean) >= 1e9) {
    const digits = Math.min(MOST_DIGITS, Math.max(1, exponentOf(mean) - lastDigit + 1));
    return { mean: formatNumber(mean, digits), halfWidth: formatNumber(halfWidth, 2) };
  }
  const decimals = Math.max(0, -lastDigit);
  return { mean: mean.toFixed(decimals), halfWidth: halfWidth.toFixed(decimals) };
}

/** Such as "< 3e-6" for a value that was never seen, or "0.0011 to 0.008". */
export function boundsText(lower: number, upper: number): string {
  // Enough digits to tell a bound from 1.
  const digitsFor = (bound: number): number =>
    bound > 0.5 && bound < 1 ? 1 - exponentOf(1 - bound) : 2;
  const [from, to] = [lower, upper].map((bound) => formatNumber(bound, digitsFor(bound)));
  if (lower === 0) return `< ${to}`;
  return upper === 1 ? `> ${from}` : `${from} to ${to}`;
}

/** Such as "0.7199 ± 0.0011". */
export function estimateText(mean: number, halfWidth: number | null): string {
  const shown = formatEstimate(mean, halfWidth);
  return shown.halfWidth ? `${shown.mean} ± ${shown.halfWidth}` : shown.mean;
}
