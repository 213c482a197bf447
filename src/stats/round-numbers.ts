// Steps and ranges of the kind that a person would choose.

function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

/** The largest of 1, 2 and 5 times a power of ten that is at most `most`. */
function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return tidy(power * ([5, 2].find((digit) => digit * power <= most * (1 + 1e-9)) ?? 1));
}

/** From about half of a value to one and a half, in whole steps if it is whole. It keeps the value's sign. */
export function rangeAround(value: number): { from: number; to: number; step: number } {
  const size = Math.abs(value);
  const step = Math.max(Number.isInteger(value) ? 1 : 0, roundStep(size / 3));
  const first = Math.max(1, Math.round(size / 2 / step));
  const last = Math.max(first + 3, Math.round((1.5 * size) / step));
  const [from, to] = [first, last]
    .map((steps) => tidy(Math.sign(value) * steps * step))
    .sort((a, b) => a - b);
  return { from, to, step };
}

/** At least `count` round numbers that reach from `least` to `most`, or beyond. */
export function ticksOver(least: number, most: number, count: number): number[] {
  const step = roundStep((most - least || Math.abs(most) || 1) / count);
  const first = Math.floor(least / step + 1e-9);
  const last = Math.max(first + 1, Math.ceil(most / step - 1e-9));
  return Array.from({ length: last - first + 1 }, (_, at) => tidy((first + at) * step));
}
