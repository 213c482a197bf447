import type { ReadOptions } from "../../../formats/format.ts";
import type { Companions } from "./reader.worker.ts";

/** A file to open, with any others that it refers to and the net to take from it. */
export interface ImportRequest extends Pick<ReadOptions, "page" | "timing"> {
  readonly file: File;
  readonly companions: Companions;
}
