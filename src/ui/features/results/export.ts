import { version } from "../../../../package.json";
import { resultsCsv } from "../../../experiment/results/csv.ts";
import { repeatable } from "../../../experiment/settings/settings.ts";
import { currentPalette } from "../../shared/canvas/paint/graphics.ts";
import { download, fileNameFor } from "../../shared/files/download.ts";
import { useRun } from "../run/store.ts";

export function exportResults(format: "csv" | "json"): void {
  const { results, conclusions } = useRun.getState();
  if (!results) return;
  // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
  const text =
    format === "csv"
      ? `\uFEFF${resultsCsv(conclusions, results.experiment)}`
      : JSON.stringify(results, null, 2);
  download(
    fileNameFor(` results.${format}`),
    new Blob([text], { type: format === "csv" ? "text/csv" : "application/json" }),
  );
}

export function exportObservations(): void {
  const { dump } = useRun.getState();
  if (dump) download(fileNameFor(" observations.csv"), dump);
}

const LINE = 18;
const MARGIN = 10;

/** Saves the plot inside an element as a PNG, under its title and over its key and the settings of the run. */
export function exportChart(within: HTMLElement, title: string): void {
  const [plot, { outline }] = [within.querySelector("canvas"), useRun.getState()];
  const image = document.createElement("canvas");
  const context = image.getContext("2d");
  if (!plot || !outline || !context) return;
  const { paper, ink, muted, font } = currentPalette();
  const key = [...within.querySelectorAll<HTMLElement>(".plot-key i")].map((mark) => [
    mark.parentElement?.textContent ?? "",
    mark.style.background,
  ]);
  const { sweeps, ...settings } = repeatable(outline.settings);
  const facts = [
    `Petriloom ${version}`,
    ...Object.entries(settings).map((entry) => entry.join(" ")),
    ...(sweeps ?? []).map(
      ({ parameter, from, to, step }) => `sweep ${parameter}=${from}:${to}:${step}`,
    ),
  ];
  const captions = facts.flatMap((_, at) =>
    at % 3 === 0 ? [[facts.slice(at, at + 3).join(" · "), muted]] : [],
  );
  const lines = [...key, ...captions];
  const [scale, width, height] = [
    plot.width / plot.clientWidth,
    plot.clientWidth + 2 * MARGIN,
    plot.clientHeight + (lines.length + 1) * LINE + 2 * MARGIN,
  ];
  image.width = width * scale;
  image.height = height * scale;
  context.scale(scale, scale);
  context.fillStyle = paper;
  context.fillRect(0, 0, width, height);
  context.drawImage(plot, MARGIN, MARGIN + LINE, plot.clientWidth, plot.clientHeight);
  const write = (text: string, colour: string, y: number, weight: string): void => {
    context.font = `${weight} ${font}`;
    context.fillStyle = colour;
    context.fillText(text, MARGIN, y, plot.clientWidth);
  };
  write(title, ink, MARGIN + 12, "600 12px");
  for (const [at, [text, colour]] of lines.entries())
    write(text, colour, MARGIN + plot.clientHeight + (at + 2) * LINE - 4, "10px");
  image.toBlob((blob) => blob && download(fileNameFor(" chart.png"), blob));
}
