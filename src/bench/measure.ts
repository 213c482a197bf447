import type { RunReport } from "../experiment/results/results.ts";

/** The short form measures the main figures once each. */
export const IS_SHORT = process.argv.includes("short");
export const REPEATS = Number(process.env.PETRILOOM_REPEATS ?? (IS_SHORT ? 1 : 5));

export function eventsPerSecond({ firings, completions, seconds }: RunReport): number {
  return (firings + completions) / seconds;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median, then the range. */
export function spread(values: readonly number[], unit: string, digits = 2): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(
    (value) => value.toFixed(digits),
  );
  return `${middle}${unit} (${least} to ${most})`;
}

export async function repeat<T>(measure: () => Promise<T>, times = REPEATS): Promise<T[]> {
  const measured: T[] = [];
  while (measured.length < times) measured.push(await measure());
  return measured;
}

export function printRow(label: string, ...figures: string[]): void {
  console.log(
    `  ${label.padEnd(34)}${figures.map((figure) => figure.padEnd(26)).join("")}`.trimEnd(),
  );
}
