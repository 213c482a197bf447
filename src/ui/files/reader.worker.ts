import { expose } from "comlink";
import { readModel } from "../../formats/read.ts";
import { ModelError, type Problem } from "../../model/problem.ts";

export interface FileReading {
  /** The model as text, which crosses over faster than objects. Undefined if it is refused. */
  readonly json?: string;
  readonly problems: readonly Problem[];
  /** The nets of a file that holds several. */
  readonly pages?: readonly string[];
}

const reader = {
  read(buffer: ArrayBuffer, page: string | undefined): FileReading {
    try {
      const { model, problems, pages } = readModel(new Uint8Array(buffer), { page });
      return { json: JSON.stringify(model), problems, pages };
    } catch (error) {
      if (error instanceof ModelError) return { problems: error.problems };
      throw error;
    }
  },
};

export type Reader = typeof reader;

expose(reader);
