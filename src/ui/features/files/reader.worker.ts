// Parses a model file or a shared link.

import { expose } from "comlink";
import { MissingFile } from "../../../formats/companion.ts";
import { checkSize } from "../../../formats/decode.ts";
import type { Imported, ReadOptions } from "../../../formats/format.ts";
import { PageRefused } from "../../../formats/pages.ts";
import { readModel } from "../../../formats/read.ts";
import { unpackLink } from "../../../formats/share-link.ts";
import { ModelError } from "../../../model/problem.ts";

export interface ReadResult extends Omit<Imported, "model" | "pages" | "problems"> {
  /** The model as text, which passes between threads faster than objects. Undefined if it is refused. */
  readonly json?: string;
  readonly problems: ModelError["problems"];
  readonly pages?: readonly string[];
  /** The file that it cannot be read without. */
  readonly missing?: string;
}

/** Files that go with a model, by their own names or those that it asked for them by. */
export type Companions = ReadonlyMap<string, File>;

async function bytesOf(file: File): Promise<Uint8Array> {
  checkSize(file.size);
  return new Uint8Array(await file.arrayBuffer());
}

/** Browsers give file names without folders, and Windows ignores case. */
function plainName(path: string): string {
  return path.replace(/^.*[\\/]/, "").toLowerCase();
}

async function reading(read: () => Promise<Imported>): Promise<ReadResult> {
  try {
    const { model, ...rest } = await read();
    return { json: JSON.stringify(model), ...rest };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return {
      problems: error.problems,
      pages: error instanceof PageRefused ? error.pages : undefined,
      page: error instanceof PageRefused ? error.page : undefined,
      missing: error instanceof MissingFile ? error.file : undefined,
    };
  }
}

const reader = {
  read: (file: File, companions: Companions, choices: Pick<ReadOptions, "page" | "timing">) =>
    reading(async () => {
      const given = new Map<string, Uint8Array>();
      for (const [name, each] of companions) given.set(name, await bytesOf(each));
      const byPlainName = new Map(
        [...given]
          .filter(([name]) => !/[\\/]/.test(name))
          .map(([name, bytes]) => [plainName(name), bytes]),
      );
      // Two files of one name in different folders must each be asked for.
      const firstAskedAs = new Map<string, string>();
      const companion = (name: string): Uint8Array | undefined => {
        const plain = plainName(name);
        if (!firstAskedAs.has(plain)) firstAskedAs.set(plain, name);
        return (
          given.get(name) ?? (firstAskedAs.get(plain) === name ? byPlainName.get(plain) : undefined)
        );
      };
      return readModel(await bytesOf(file), { ...choices, fileName: file.name, companion });
    }),
  readLink: (fragment: string) => reading(() => unpackLink(fragment)),
};

export type Reader = typeof reader;

expose(reader);
