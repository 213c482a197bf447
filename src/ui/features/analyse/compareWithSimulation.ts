import type { Approximation } from "../../../analysis/markov/averages.ts";
import type { ExactResults } from "../../../exact/results.ts";
import type { Estimate, ResultTables } from "../../../experiment/results/results.ts";

/** One exact value, and the simulation's estimate of it. */
export interface Comparison {
  readonly key: string;
  readonly name: string;
  /** The part and colour, if there are any. */
  readonly detail: string;
  readonly quantity: string;
  readonly exact: Approximation;
  readonly simulated: Estimate | undefined;
}

type Line = Omit<Comparison, "exact" | "simulated"> & {
  readonly estimate: Estimate & { error?: number };
};

function linesOf({ measures, places, transitions, queues }: ResultTables): Line[] {
  const line = (
    kind: string,
    name: string,
    quantity: string,
    estimate: Estimate | null,
    detail = "",
  ): Line[] =>
    estimate
      ? [{ key: JSON.stringify([kind, name, detail, quantity]), name, detail, quantity, estimate }]
      : [];
  return [
    ...measures.flatMap(({ name, value }) => line("measure", name, "Measure", value)),
    ...places.flatMap(({ name, part, colour, meanTokens, throughput, meanResidence }) => {
      const detail = [part === "place" ? null : part, colour].filter(Boolean).join(", ");
      return [
        ...line("place", name, "Mean tokens", meanTokens, detail),
        ...line("place", name, "Throughput", throughput, detail),
        ...line("place", name, "Mean residence", meanResidence, detail),
      ];
    }),
    ...transitions.flatMap(({ name, throughput }) =>
      line("transition", name, "Throughput", throughput),
    ),
    ...queues.flatMap(({ name, utilisation, infiniteServers }) =>
      line("queue", name, "Utilisation", infiniteServers ? null : utilisation),
    ),
  ];
}

export function compare(exact: ExactResults, simulated: ResultTables | undefined): Comparison[] {
  const estimates = new Map(
    simulated && linesOf(simulated).map(({ key, estimate }) => [key, estimate]),
  );
  return linesOf(exact).map(({ estimate, ...line }) => ({
    ...line,
    exact: { mean: estimate.mean, error: estimate.error ?? 0 },
    simulated: estimates.get(line.key),
  }));
}

/** Whether the interval holds the exact value; undefined if there is no interval. */
export function isCovered({ exact, simulated }: Comparison): boolean | undefined {
  if (!simulated || simulated.halfWidth === null) return undefined;
  const slack = exact.error + 1e-9 * Math.abs(exact.mean);
  return Math.abs(simulated.mean - exact.mean) <= simulated.halfWidth + slack;
}
