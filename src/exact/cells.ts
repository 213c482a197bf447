// The exact values of the cells of a run's results table.

import type { Prepared } from "../compile/prepare.ts";
import type { Column, Row } from "../experiment/results/layout.ts";
import { leavesOf } from "../expression/formula.ts";
import { certainDigits, EXACT_DIGITS } from "./digits.ts";
import type { ExactValue } from "./results.ts";
import { valuesByRow } from "./rows.ts";
import { solve } from "./solve.ts";

export interface ExactRow extends Pick<Row, "kind" | "path" | "colour"> {
  readonly cells: Partial<Record<Column, number>>;
}

type Value = ExactValue | null | undefined;

/** A value with next to no error may still lie halfway between two roundings, and either is right. */
function ifCertain(value: Value): number | undefined {
  if (!value) return undefined;
  const isCertain =
    certainDigits(value) === EXACT_DIGITS || value.error < 1e-11 * Math.abs(value.mean);
  return isCertain ? value.mean : undefined;
}

/**
 * The values that a run estimates too: those of the steady state, or with `at`, those of a transient
 * run's last time. Such a run averages a rate over its last step, so rates are left out.
 */
export function exactRows(
  prepared: Prepared,
  options: { at?: number; maxMarkings?: number },
): ExactRow[] {
  const { compiled } = prepared;
  const { results } = solve(prepared, options);
  const { fate } = results;
  // One run sees one closed class, and says nothing of the time after a deadlock.
  if (fate && (fate.recurrentClasses > 1 || fate.deadlockProbability > 0)) return [];
  const rate = (value: Value): number | undefined => (fate ? ifCertain(value) : undefined);
  const withRates = new Set(
    compiled.net.measures.flatMap(({ path, formula }) =>
      leavesOf(formula).some(({ kind }) => kind === "throughput") ? path : [],
    ),
  );
  return valuesByRow(compiled, results).map(({ values, ...row }) => ({
    ...row,
    cells: {
      meanTokens: ifCertain(values.meanTokens),
      throughput: rate(values.throughput),
      arrivalRate: rate(values.throughput),
      meanResidence: rate(values.meanResidence),
      utilisation: ifCertain(values.utilisation),
      value: (withRates.has(row.path) ? rate : ifCertain)(values.value),
    },
  }));
}
