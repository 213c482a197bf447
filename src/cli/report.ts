import { describeDeadlock } from "../experiment/describe.ts";
import type { Estimate, Results } from "../experiment/results.ts";
import { estimateText, formatNumber } from "../stats/format.ts";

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
  return estimate ? estimateText(estimate.mean, estimate.halfWidth) : "-";
}

export function resultsText(results: Results): string {
  const { places, transitions, queues, experiment, run, deadlock } = results;
  const events = run.firings + run.completions;
  const summary = [
    `Seed ${experiment.seed}, warm-up ${experiment.warmup}, until ${experiment.until}; ` +
      `intervals at ${formatNumber(100 * experiment.confidence)}%.`,
    `${events.toLocaleString("en")} events in ${formatNumber(run.seconds, 3)} s on ` +
      `${run.workers} worker${run.workers === 1 ? "" : "s"} (${run.protocol}).`,
    ...(deadlock ? [printable(describeDeadlock(deadlock))] : []),
  ];
  return [
    ...table(
      ["Place", "Part", "Colour", "Mean tokens", "Throughput", "Mean residence"],
      places.map((row) => [
        row.name,
        row.part === "place" ? "" : row.part,
        row.colour ?? "",
        ...[row.meanTokens, row.throughput, row.meanResidence].map(cell),
      ]),
    ),
    ...table(
      ["Transition", "Throughput"],
      transitions.map((row) => [row.name, cell(row.throughput)]),
    ),
    ...table(
      ["Queue", "Utilisation"],
      queues.map((row) => [row.name, cell(row.utilisation)]),
    ),
    summary.join("\n"),
  ].join("\n\n");
}
