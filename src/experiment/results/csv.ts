import type { RunSettings } from "../../model/types.ts";
import { percentile } from "../../stats/tally.ts";
import type { Conclusion } from "./findings.ts";
import { COLUMNS } from "./layout.ts";
import { type Estimate, estimateAt, percentsOf, type Results } from "./results.ts";

type Field = string | number | null | undefined;

type Value = Estimate | number | null | undefined;

interface Title {
  readonly name: string;
  readonly kind: string;
  readonly colour: string | null;
}

const CONDITION: Title = { name: "toCondition", kind: "condition", colour: null };

/** A spreadsheet would take text that starts with one of these for a formula. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;

function field(value: Field): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(fields: readonly Field[]): string {
  return `${fields.map(field).join(",")}\r\n`;
}

/** What takes the place of an experiment where the results are exact. */
interface ExactSettings extends Pick<RunSettings, "sweeps" | "condition" | "seed" | "confidence"> {
  readonly method: "exact";
  readonly version: string;
  readonly at?: number;
}

/** One line per number, each with what it takes to repeat the experiment. */
export function resultsCsv(
  conclusions: readonly Conclusion[],
  experiment: Results["experiment"] | ExactSettings,
): string {
  const { seed, version, method, confidence, ...rest } = experiment;
  const swept = experiment.sweeps?.map(({ parameter }) => parameter) ?? [];
  const timed = conclusions.some(({ findings }) => findings.transient) ? ["time"] : [];
  const about = [
    "confidence",
    "method",
    "until",
    "warmup",
    "replications",
    "seed",
    "version",
    "settings",
  ];
  const lines = [
    csvLine([
      ...swept,
      ...timed,
      "name",
      "part",
      "colour",
      "result",
      "mean",
      "halfWidth",
      ...about,
    ]),
  ];
  for (const { parameters, rows, findings } of conclusions) {
    const { transient, tallies, until, warmup, replications } = findings;
    const addLine = (time: readonly Field[], row: Title, result: string, estimate: Value): void => {
      const { mean, halfWidth, lowerBound, upperBound }: Partial<Estimate> =
        typeof estimate === "number" ? { mean: estimate } : (estimate ?? {});
      if (!Number.isFinite(mean)) return;
      const settings = lines.length === 1 ? JSON.stringify(rest) : "";
      const repeat = [confidence, method, until, warmup, replications, seed, version, settings];
      lines.push(
        csvLine([
          ...parameters.values(),
          ...time,
          row.name,
          row.kind,
          row.colour,
          result,
          mean,
          halfWidth,
          ...repeat,
        ]),
      );
      addLine(time, row, `${result}.lowerBound`, lowerBound);
      addLine(time, row, `${result}.upperBound`, upperBound);
    };
    const moments = transient?.times.map((time, at) => ({
      time: [time],
      estimates: transient.estimates[at],
    }));
    for (const { time, estimates } of moments ?? [{ time: [], estimates: findings.estimates }]) {
      for (const row of rows) {
        const add = (result: string, estimate: Value): void => addLine(time, row, result, estimate);
        for (const column of COLUMNS) add(column, estimateAt(estimates, row[column]));
        const [tokens, times] = [row.tokenTally, row.timeTally].map((number) =>
          tallies.get(number ?? -1),
        );
        add("minTokens", tokens?.min);
        add("maxTokens", tokens?.max);
        add("minResidence", times?.min);
        add("maxResidence", times?.max);
        for (const percent of percentsOf(row))
          add(
            `residenceP${percent}`,
            estimateAt(estimates, row[`p${percent}`]) ??
              (times && percentile(times, percent / 100)),
          );
      }
    }
    for (const result of ["probability", "meanTime"] as const)
      addLine(
        timed.map(() => until),
        CONDITION,
        result,
        findings.toCondition?.[result],
      );
  }
  return lines.join("");
}
