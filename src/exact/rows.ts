// Exact results in the rows of a simulation's, so that they share its tables, charts and exports.

import type { CompiledNet } from "../compile/compile.ts";
import type { Conclusion } from "../experiment/results/findings.ts";
import { type Column, layOutResults, type Row } from "../experiment/results/layout.ts";
import { NONE } from "../model/flat/types.ts";
import type { Estimates } from "../stats/estimates.ts";
import type { ExactResults, ExactTables, ExactValue } from "./results.ts";

export interface ValuesOfRow extends Pick<Row, "kind" | "path" | "colour"> {
  readonly values: Partial<Record<Column, ExactValue | null>>;
}

export function valuesByRow(
  { net, layout }: CompiledNet,
  { places, transitions, queues, measures }: ExactTables,
): ValuesOfRow[] {
  const pathOfRow = net.places.flatMap(({ path, queue }, place) =>
    Array.from({ length: layout.holdings[place].length * (queue === NONE ? 1 : 2) }, () => path),
  );
  const measured = new Map(measures.map(({ name, value }) => [name, value]));
  const plain = (
    kind: Row["kind"],
    path: Row["path"],
    values: ValuesOfRow["values"],
  ): ValuesOfRow => ({ kind, path, colour: null, values });
  return [
    ...places.map(({ part: kind, colour, meanTokens, throughput, meanResidence }, at) => ({
      kind,
      path: pathOfRow[at],
      colour,
      values: { meanTokens, throughput, meanResidence },
    })),
    ...transitions.map(({ throughput }, at) =>
      plain("transition", net.transitions[at].path, { throughput }),
    ),
    ...queues.map(({ utilisation }, at) => plain("servers", net.queues[at].path, { utilisation })),
    ...net.measures.map(({ name, path }) => plain("measure", path, { value: measured.get(name) })),
  ];
}

/** An error this small against its value leaves every digit right that a table shows. */
const UNSEEN = 1e-8;

/** The condition's probability and mean time come first, as measures. */
export function conclusionOf(
  compiled: CompiledNet,
  results: ExactResults,
): Pick<Conclusion, "rows" | "findings"> {
  const { toCondition, transient, at = Number.NaN } = results;
  const keyOf = ({ kind, path, colour }: Omit<ValuesOfRow, "values">): string =>
    `${kind} ${path} ${colour}`;
  const laidOut = new Map(
    layOutResults(compiled, { stats: 2 }).rows.map((row) => [keyOf(row), row]),
  );
  const asked = Object.entries(
    toCondition
      ? {
          "Probability of the condition": toCondition.probability,
          "Mean time to the condition": toCondition.meanTime,
        }
      : {},
  );
  const all = (tables: ExactTables): ValuesOfRow[] => [
    ...asked.map(
      ([path, value]): ValuesOfRow => ({
        kind: "measure",
        path,
        colour: null,
        values: { value: tables === results || tables === transient?.at(-1) ? value : null },
      }),
    ),
    ...valuesByRow(compiled, tables),
  ];
  let quantities = 0;
  const rows = all(results).map(({ values, ...own }): Row => {
    const { name = own.path, element = "", users } = laidOut.get(keyOf(own)) ?? {};
    return {
      ...own,
      name,
      element,
      users,
      ...Object.fromEntries(Object.keys(values).map((column) => [column, quantities++])),
    };
  });
  const estimatesOf = (tables: ExactTables): Estimates => {
    const values = all(tables).flatMap((row) => Object.values(row.values));
    return {
      mean: Float64Array.from(values, (value) => value?.mean ?? Number.NaN),
      halfWidth: Float64Array.from(values, (value) =>
        value && value.error > UNSEEN * Math.abs(value.mean) && value.mean !== 0 ? value.error : 0,
      ),
    };
  };
  const course = transient && {
    times: transient.map(({ time }) => time),
    estimates: transient.map(estimatesOf),
  };
  const nothing = {
    firings: 0,
    completions: 0,
    tallies: new Map(),
    warmup: 0,
    unsteady: [],
    notes: [],
  };
  return {
    rows,
    findings: {
      ...nothing,
      estimates: estimatesOf(results),
      until: at,
      ended: "precision",
      transient: course,
    },
  };
}
