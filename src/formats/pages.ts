import { listNames } from "../model/flat/list-names.ts";
import { ModelError } from "../model/problem.ts";
import type { Imported } from "./format.ts";

/** One net of a file is refused, and it holds others that may not be. */
export class PageRefused extends ModelError {
  constructor(
    cause: ModelError,
    readonly pages: readonly string[],
    readonly page: string,
  ) {
    super(cause.problems);
  }
}

/** Reads the net named `wanted`, or the first that is not empty. A name that repeats gets its position added. */
export function readPage(
  names: readonly string[],
  isEmpty: (index: number) => boolean,
  wanted: string | undefined,
  read: (index: number) => Imported,
): Imported {
  const seen = new Set<string>();
  const pages = names.map((name, at) => {
    const page = seen.has(name) ? `${name} (${at + 1})` : name;
    seen.add(name);
    return page;
  });
  const index =
    wanted === undefined
      ? Math.max(
          0,
          pages.findIndex((_, at) => !isEmpty(at)),
        )
      : pages.indexOf(wanted);
  if (index < 0)
    throw new ModelError(`There is no page ${wanted}. The nets are ${listNames(pages)}.`);
  try {
    return { ...read(index), pages, page: pages[index] };
  } catch (error) {
    throw error instanceof ModelError && pages.length > 1
      ? new PageRefused(error, pages, pages[index])
      : error;
  }
}
