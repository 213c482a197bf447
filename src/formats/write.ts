import type { Writer } from "./export.ts";
import { pnproWriter } from "./greatspn/write.ts";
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
  qpeWriter,
];

export function writerFor(fileName: string): Writer | undefined {
  return WRITERS.find(({ extension }) => fileName.toLowerCase().endsWith(extension.toLowerCase()));
}
