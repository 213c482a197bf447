// Results as text tables for the terminal.

import { describeEstimate, describeRun, protocolText } from "../experiment/results/describe.ts";
import {
  type Estimate,
  PERCENTILES,
  type PointResults,
  type ProbeResult,
  percentsOf,
  type ResidenceDetails,
  type Results,
  type ResultTables,
  timedEvents,
} from "../experiment/results/results.ts";
import { formatNumber } from "../stats/format.ts";

/** Names come from files, and must not be able to move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

/** Aligned columns. One that is empty in every row is left out, and so is a table without rows. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const used = [...header.keys()].filter((column) => rows.some((row) => row[column] !== ""));
  const lines = [header, ...rows].map((row) =>
    used.map((column) => row[column].replaceAll("\n", " ")),
  );
  const widths = used.map((_, at) =>
    lines.reduce((most, line) => Math.max(most, line[at].length), 0),
  );
  const text = lines.map((line) =>
    line
      .map((cell, at) => cell.padEnd(widths[at]))
      .join("  ")
      .trimEnd(),
  );
  return rows.length === 0 ? [] : [printable(text.join("\n"))];
}

function cell(estimate: Estimate | null): string {
  return estimate && !Number.isNaN(estimate.mean) ? describeEstimate(estimate) : "-";
}

function number(value: number | undefined): string {
  return value === undefined ? "" : formatNumber(value);
}

/** A percentile that a probe asks for has its interval. */
function residenceCells(
  row: ResidenceDetails & Pick<ProbeResult, "percentileEstimates">,
  percents: readonly number[] = PERCENTILES,
): string[] {
  const percentiles = percents.map((percent) => {
    const asked = row.percentileEstimates?.[percent];
    return asked ? cell(asked) : number(row.percentiles?.[percent]);
  });
  return [
    ...[row.residenceDeviation?.mean, row.minResidence, row.maxResidence].map(number),
    ...percentiles,
  ];
}

function residenceHeader(percents: readonly number[] = PERCENTILES): string[] {
  return ["Deviation", "Shortest", "Longest", ...percents.map((percent) => `${percent}%`)];
}

function tablesText({ places, transitions, queues, probes, measures }: ResultTables): string[] {
  const asked = probes.flatMap((row) => Object.keys(row.percentileEstimates ?? {}).map(Number));
  const percents = percentsOf({ percentiles: asked });
  return [
    ...table(
      ["Measure", "Value"],
      measures.map(({ name, value }) => [name, cell(value)]),
    ),
    ...table(
      [
        "Place",
        "Part",
        "Colour",
        "Mean tokens",
        "Fewest",
        "Most",
        "Occupancy",
        "Utilisation",
        "Arrivals",
        "Throughput",
        "Mean residence",
        ...residenceHeader(),
      ],
      places.map((row) => [
        row.name,
        row.part === "place" ? "" : row.part,
        row.colour ?? "",
        row.unsteady ? "growing" : cell(row.meanTokens),
        ...[
          row.minTokens,
          row.maxTokens,
          row.occupancy?.mean,
          row.utilisation?.mean,
          row.arrivalRate?.mean,
        ].map(number),
        cell(row.throughput),
        row.unsteady ? "growing" : cell(row.meanResidence),
        ...residenceCells(row),
      ]),
    ),
    ...table(
      ["Transition", "Throughput"],
      transitions.map((row) => [row.name, cell(row.throughput)]),
    ),
    ...table(
      ["Queue", "Utilisation"],
      queues.map((row) => [
        row.name,
        row.infiniteServers ? "infinite servers" : cell(row.utilisation),
      ]),
    ),
    ...table(
      ["Probe", "Colour", "Mean time", ...residenceHeader(percents)],
      probes.map((row) => [
        row.name,
        row.colour ?? "",
        cell(row.meanResidence),
        ...residenceCells(row, percents),
      ]),
    ),
  ];
}

export function resultsText(results: Results): string {
  const { experiment, run, sweep } = results;
  const point = (each: PointResults): string[] => [
    ...tablesText(each),
    printable(describeRun(each, experiment).join("\n")),
  ];
  const events = timedEvents(run).toLocaleString("en");
  const more = run.resumedEvents ? " more" : "";
  const workers = `${run.workers} worker${run.workers === 1 ? "" : "s"}`;
  return [
    ...(sweep
      ? sweep.flatMap((each) => [sweepHeading(each.parameters), ...point(each)])
      : point(results)),
    `Seed ${experiment.seed}, ${experiment.method}, intervals at ${formatNumber(100 * experiment.confidence)}%. ` +
      `${events}${more} events in ${formatNumber(run.seconds, 3)} s on ${workers} (${protocolText(run)}).`,
  ].join("\n\n");
}

export function sweepHeading(parameters: Record<string, number>): string {
  const values = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return printable(`== ${values.join(", ")}`);
}
