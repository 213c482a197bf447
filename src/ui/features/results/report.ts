// A run as one HTML file that needs nothing else.

import { describeEstimate, describeRun } from "../../../experiment/results/describe.ts";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import { columnsOf } from "../../../experiment/results/percentiles.ts";
import { estimateAt, type Results } from "../../../experiment/results/results.ts";
import { escapeXml } from "../../../formats/xml-writer.ts";
import { messageOf } from "../../../model/problem.ts";
import { type Element, elementsOf, type Model } from "../../../model/types.ts";
import { download, fileNameFor } from "../../shared/files/download.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import { type RunState, useRun } from "../run/store.ts";
import { mainChartData } from "./chartData.ts";
import { chartSvg } from "./chartSvg.ts";
import {
  type Cell,
  cellTitle,
  columnLabel,
  estimateLookupIn,
  mainCells,
  qualifier,
} from "./columns.ts";
import { settingsCaption } from "./export.ts";
import type { ReportWriterApi } from "./report.worker.ts";
import { totalled, totalsOf } from "./totals.ts";

const MOST_CHARTS = 6;
const MOST_SWEPT_COLUMNS = 8;
const MOST_ROWS = 2000;

const STYLE = `body { max-width: 860px; margin: 40px auto; padding: 0 20px; font: 15px/1.5 Inter, Helvetica, Arial, sans-serif; color: #1d1d27; }
h2 { margin-top: 32px; } img, svg { display: block; max-width: 100%; height: auto; margin: 16px auto; break-inside: avoid; } img { max-height: 640px; }
.table { overflow-x: auto; } table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 10px; border-bottom: 1px solid #e3e3ea; text-align: right; } td { white-space: nowrap; } tr > :first-child { text-align: left; white-space: pre; }
.note { padding: 6px 10px; border-left: 3px solid #935c00; background: #fdf3df; } pre { padding: 10px; background: #f4f4f7; white-space: pre-wrap; }`;

function wrapped(tag: string, text: string, attributes = ""): string {
  return `<${tag}${attributes}>${escapeXml(text)}</${tag}>`;
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => wrapped(tag, cell)).join("")}</tr>`;
  const cut =
    rows.length > MOST_ROWS
      ? wrapped("p", `These are the first ${MOST_ROWS} rows of ${rows.length}.`)
      : "";
  return `<div class="table"><table>${[line("th", head), ...rows.slice(0, MOST_ROWS).map((row) => line("td", row))].join("\n")}</table></div>${cut}`;
}

function pointTable(conclusion: Conclusion, withParts: boolean): string {
  const { rows, estimates } = totalled(conclusion);
  const { unsteady } = conclusion.findings;
  const shown = totalsOf(rows).top.flatMap((at) => [at, ...((withParts && rows[at].parts) || [])]);
  const columns = columnsOf(shown.map((at) => rows[at]));
  return table(
    ["Element", ...columns.map(columnLabel)],
    shown.map((at) => [
      `${rows[at].total === undefined ? "" : "    "}${rows[at].name} (${qualifier(rows[at])})`,
      ...columns.map((column) => {
        const estimate = estimateAt(estimates, rows[at][column]);
        const isGrowing =
          (column === "meanTokens" || column === "meanResidence") &&
          (rows[at].parts ?? [at]).some((part) => unsteady.includes(part));
        return isGrowing ? "growing" : estimate ? describeEstimate(estimate) : "";
      }),
    ]),
  );
}

function pointName({ parameters }: Pick<Conclusion, "parameters">): string {
  return [...parameters].map(([name, value]) => `${name} = ${value}`).join(", ");
}

function tables({ conclusions }: RunState): string[] {
  const [first] = conclusions;
  const folded = (title: string, content: string): string =>
    `<details>${wrapped("summary", title)}${content}</details>`;
  const { rows } = totalled(first);
  if (first.parameters.size === 0)
    return [
      pointTable(first, false),
      rows.some(({ parts }) => parts) ? folded("By colour and part", pointTable(first, true)) : "",
    ];
  const cells = mainCells(rows).slice(0, MOST_SWEPT_COLUMNS);
  return [
    table(
      ["Point", ...cells.map(({ row, column }) => cellTitle(rows[row], column))],
      conclusions.map((each) => [
        pointName(each),
        ...cells.map(({ row, column }) => {
          const estimate = estimateLookupIn(each)(rows[row], column);
          return estimate ? describeEstimate(estimate) : "";
        }),
      ]),
    ),
    ...conclusions.map((each) =>
      folded(`All results at ${pointName(each)}`, pointTable(each, true)),
    ),
  ];
}

function charts(run: RunState, charted: Cell, caption: string): string[] {
  const { rows } = totalled(run.conclusions[0]);
  const isSame = (cell: Cell): boolean =>
    cell.row === charted.row && cell.column === charted.column;
  return [charted, ...mainCells(rows).filter((cell) => !isSame(cell))]
    .slice(0, MOST_CHARTS)
    .flatMap(({ row, column }) => (rows[row] ? mainChartData(run, rows[row], column) : []))
    .flatMap((data) => (data.x.length > 1 ? chartSvg(data, caption) : []));
}

function method(results: Results): string[] {
  const { experiment, sweep } = results;
  const opening = `Simulated by the ${experiment.method} method from seed ${experiment.seed}. A ± is the half-width of a ${Number((100 * experiment.confidence).toPrecision(6))}% confidence interval.`;
  const said = (sweep ?? [{ ...results, parameters: {} }]).flatMap((point) => {
    const where = pointName({ parameters: new Map(Object.entries(point.parameters)) });
    return describeRun(point, experiment).map((sentence) =>
      wrapped(
        "p",
        where ? `${where}: ${sentence}` : sentence,
        point.notes?.includes(sentence) ? ' class="note"' : "",
      ),
    );
  });
  return [wrapped("p", opening), ...said];
}

/** Half of a surrogate pair cannot be put in an address, and the trip through UTF-8 replaces it. */
function dataUrl(type: string, content: string): string {
  return `data:${type};charset=utf-8,${encodeURIComponent(new TextDecoder().decode(new TextEncoder().encode(content)))}`;
}

async function reportOf(run: RunState, results: Results, charted: Cell): Promise<string> {
  const { version, set: _set, ...settings } = results.experiment;
  const drawn: Model = JSON.parse(run.json);
  // The settings of this run, even if it was extended or the saved ones have changed.
  const [saved = { id: "experiment", name: "Experiment" }] = elementsOf(drawn, "experiment");
  const experiment: Element = { type: "experiment", id: saved.id, name: saved.name, ...settings };
  const model = {
    ...drawn,
    elements: [...drawn.elements.filter(({ type }) => type !== "experiment"), experiment],
  };
  const writer = new WorkerClient<ReportWriterApi>(
    new Worker(new URL("./report.worker.ts", import.meta.url), { type: "module" }),
  );
  const { drawing, file } = await writer
    .call((api) => api.write(model))
    .finally(() => writer.stop());
  const parameters = elementsOf(model, "parameter").filter(({ subnet }) => !subnet);
  const swept = (name: string): string | undefined => {
    const sweep = settings.sweeps?.find(({ parameter }) => parameter === name);
    return sweep && `${sweep.from} to ${sweep.to} by ${sweep.step}`;
  };
  const definitions = [
    ...parameters.map(({ name, value }) => [name, swept(name) ?? value]),
    ...elementsOf(model, "measure").map(({ name, value }) => [name, value]),
  ];
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n<meta name="viewport" content="width=device-width">',
    wrapped("title", model.name),
    `<style>${STYLE}</style>`,
    wrapped("h1", model.name),
    wrapped("p", model.description),
    drawing
      ? `<img alt="The net" src="${dataUrl("image/svg+xml", drawing)}">`
      : wrapped("p", "The net is too large to draw here."),
    ...(definitions.length > 0
      ? [wrapped("h2", "Parameters and measures"), table(["Name", "Value"], definitions)]
      : []),
    wrapped("h2", "Results"),
    ...tables(run),
    ...charts(run, charted, settingsCaption(settings)),
    wrapped("h2", "Method and notes"),
    ...method(results),
    wrapped("h2", "How to repeat it"),
    `<p>Save <a download="model.petri.json" href="${dataUrl("application/json", file)}">the model with these settings</a>. Open it in Petriloom ${escapeXml(version)} and press Run, or give this command. The numbers are the same on any machine.</p>`,
    wrapped("pre", "petriloom run model.petri.json"),
    "</html>\n",
  ].join("\n");
}

export async function saveReport(charted: Cell): Promise<void> {
  const run = useRun.getState();
  try {
    if (!run.results || run.conclusions.length === 0) throw new Error("The run has no results.");
    download(
      fileNameFor(" report.html"),
      new Blob([await reportOf(run, run.results, charted)], { type: "text/html" }),
    );
  } catch (error) {
    notify({ tone: "error", message: `The report could not be written. ${messageOf(error)}` });
  }
}
