import type { Writer } from "./export-builder.ts";
import { svgWriter } from "./figure/svg.ts";
import { tikzWriter } from "./figure/tikz.ts";
import { pnproWriter } from "./greatspn/write.ts";
import { netDefWriter } from "./greatspn/write-net.ts";
import { writeNative } from "./native/write.ts";
import { pnmlWriter } from "./pnml/write.ts";
import { qpeWriter } from "./qpme/write.ts";

export const WRITERS: readonly Writer[] = [
  {
    name: "Petriloom",
    extension: ".json",
    summary: "The whole model.",
    write: (model) => ({ text: writeNative(model), problems: [] }),
  },
  pnmlWriter,
  pnproWriter,
  netDefWriter,
  qpeWriter,
  svgWriter,
  tikzWriter,
];

export function writerFor(fileName: string): Writer | undefined {
  const ends = (extension?: string): boolean =>
    extension !== undefined && fileName.toLowerCase().endsWith(extension.toLowerCase());
  return WRITERS.find(({ extension, alias }) => ends(extension) || ends(alias));
}
