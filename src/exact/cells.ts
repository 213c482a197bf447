// The exact values of the cells of a run's results table.

import type { Prepared } from "../compile/prepare.ts";
import type { Column, Row } from "../experiment/results/layout.ts";
import { leavesOf } from "../expression/formula.ts";
import { NONE } from "../model/flat/types.ts";
import { certainDigits, EXACT_DIGITS } from "./digits.ts";
import { type ExactValue, solve } from "./solve.ts";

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
  const { net, layout } = prepared.compiled;
  const { places, transitions, queues, measures, fate } = solve(prepared, options).results;
  // One run sees one closed class, and says nothing of the time after a deadlock.
  if (fate && (fate.recurrentClasses > 1 || fate.deadlockProbability > 0)) return [];
  const rate = (value: Value): number | undefined => (fate ? ifCertain(value) : undefined);
  const pathOfRow = net.places.flatMap(({ path, queue }, place) =>
    Array.from({ length: layout.holdings[place].length * (queue === NONE ? 1 : 2) }, () => path),
  );
  const measured = new Map(measures.map(({ name, value }) => [name, value]));
  return [
    ...places.map(({ part, colour, meanTokens, throughput, meanResidence }, at) => ({
      kind: part,
      path: pathOfRow[at],
      colour,
      cells: {
        meanTokens: ifCertain(meanTokens),
        throughput: rate(throughput),
        arrivalRate: rate(throughput),
        meanResidence: rate(meanResidence),
      },
    })),
    ...net.transitions.map(({ path }, at) =>
      plainRow("transition", path, { throughput: rate(transitions[at].throughput) }),
    ),
    ...net.queues.map(({ path }, at) =>
      plainRow("servers", path, { utilisation: ifCertain(queues[at].utilisation) }),
    ),
    ...net.measures.map(({ name, path, formula }) => {
      const hasRate = leavesOf(formula).some(({ kind }) => kind === "throughput");
      return plainRow("measure", path, { value: (hasRate ? rate : ifCertain)(measured.get(name)) });
    }),
  ];
}

function plainRow(kind: Row["kind"], path: Row["path"], cells: ExactRow["cells"]): ExactRow {
  return { kind, path, colour: null, cells };
}
