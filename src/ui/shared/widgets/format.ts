// Formats counts and numbers for messages.

/** "1 place" or "2,000 places". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A computed value, to four significant digits unless it is whole. */
export function briefNumber(value: number): string {
  if (Math.abs(value) === Infinity) return value > 0 ? "∞" : "-∞";
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
}
