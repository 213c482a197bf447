/**
 * An expression that picks one of `count` values by halving, so that a long table nests little.
 * `choose` joins the values from `middle` on with those before it.
 */
export function bisected(
  count: number,
  value: (index: number) => string,
  choose: (middle: number, upper: string, lower: string) => string,
): string {
  const part = (from: number, to: number): string => {
    if (to - from === 1) return value(from);
    const middle = (from + to) >> 1;
    return choose(middle, part(middle, to), part(from, middle));
  };
  return part(0, count);
}
