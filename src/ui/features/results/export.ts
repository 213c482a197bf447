import { version } from "../../../../package.json";
import { resultsCsv } from "../../../experiment/results/csv.ts";
import { repeatable, type Settings } from "../../../experiment/settings/settings.ts";
import { download, fileNameFor } from "../../shared/files/download.ts";
import { useRun } from "../run/store.ts";
import { chartSvg, PRINT_SIZE } from "./chartSvg.ts";
import { plotted } from "./Plot.tsx";

export function exportResults(format: "csv" | "json"): void {
  const { results, conclusions } = useRun.getState();
  if (!results) return;
  saveResults(
    format,
    format === "csv"
      ? resultsCsv(conclusions, results.experiment)
      : JSON.stringify(results, null, 2),
  );
}

export function saveResults(format: "csv" | "json", text: string): void {
  // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
  const blob =
    format === "csv"
      ? new Blob([`\uFEFF${text}`], { type: "text/csv" })
      : new Blob([text], { type: "application/json" });
  download(fileNameFor(` results.${format}`), blob);
}

export function exportObservations(): void {
  const { dump } = useRun.getState();
  if (dump) download(fileNameFor(" observations.csv"), dump);
}

/** Three pixels to one of the screen are about 300 to the inch. */
const PRINT_SCALE = 3;

/** The version and the settings, by which a chart can be made again. */
export function settingsCaption(all: Settings): string {
  const { sweeps = [], ...settings } = repeatable(all);
  return [
    `Petriloom ${version}`,
    ...Object.entries(settings).map((entry) => entry.join(" ")),
    ...sweeps.map(({ parameter, from, to, step }) => `sweep ${parameter}=${from}:${to}:${step}`),
  ].join(" · ");
}

async function pngOf(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(
    PRINT_SCALE * PRINT_SIZE.width,
    PRINT_SCALE * PRINT_SIZE.height,
  );
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** Saves the plot inside an element at print size. */
export async function exportChart(
  within: HTMLElement,
  format: "svg" | "png",
  caption: string,
): Promise<void> {
  const plot = within.querySelector(".plot");
  const data = plot && plotted.get(plot);
  if (!data) return;
  const svg = new Blob([chartSvg(data, caption)], { type: "image/svg+xml" });
  download(fileNameFor(` chart.${format}`), format === "svg" ? svg : await pngOf(svg));
}
