const STEPS = 4000;

/** By the midpoint rule, for the means and normalising constants that have no closed form. */
export function integral(f: (x: number) => number, from: number, to: number): number {
  const step = (to - from) / STEPS;
  let sum = 0;
  for (let at = 0; at < STEPS; at++) sum += f(from + (at + 0.5) * step);
  return sum * step;
}
