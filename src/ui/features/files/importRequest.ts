import type { Companions } from "./reader.worker.ts";

/** A file to open, with any others that it refers to and the net to take from it. */
export interface ImportRequest {
  readonly file: File;
  readonly companions: Companions;
  readonly page?: string;
}
