// Saves data, or the open model, as a file through the browser's download.

import { messageOf } from "../../../model/problem.ts";
import { currentDraft } from "../state/document.ts";
import { notify } from "../widgets/notices.ts";
import { loadWriter, nativeText } from "./nativeFormat.ts";

const LONGEST_STEM = 80;
/** The browser reads the data after the click has returned. */
const REVOKE_URL_AFTER_MS = 60_000;

/** The open model's name as a file name that every system accepts. */
export function fileNameFor(extension: string): string {
  const letters = [...currentDraft().header.name.replace(/[\p{C}<>:"/\\|?*]+/gu, " ")];
  const stem = letters
    .slice(0, LONGEST_STEM)
    .join("")
    .replace(/^[\s.]+|[\s.]+$/g, "");
  return `${stem || "Untitled"}${extension}`;
}

export function download(fileName: string, data: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(data);
  link.download = fileName;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_URL_AFTER_MS);
}

export async function saveFile(): Promise<void> {
  const [model, fileName] = [currentDraft().toModel(), fileNameFor(".petri.json")];
  await loadWriter().catch(() => undefined);
  try {
    download(fileName, new Blob([nativeText(model)], { type: "application/json" }));
  } catch (error) {
    notify({ tone: "error", message: `The file could not be written. ${messageOf(error)}` });
  }
}
