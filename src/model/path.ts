// Takes apart the paths that name nodes inside subnet instances.

import type { Id, Path } from "./types.ts";

/** Ids keep clear of the characters that paths use. */
export const ID_PATTERN = /^[^/@]+$/;

/** The element on the sheet itself that a path starts at: the node, or the instance around it. */
export function headOf(path: Path): Id {
  const end = path.search(/[/@]/);
  return end < 0 ? path : path.slice(0, end);
}

/** The element that a path ends at. */
export function leafOf(path: Path): Id {
  return headOf(path.slice(path.lastIndexOf("/") + 1));
}

/** The part of a path that names one cell of an array. Lines and rings have only row 0. */
export function cellStep(instance: Id, row: number, column: number): Path {
  return `${instance}@${row}.${column}`;
}

/** A path, and those of the cells and instances around its end. */
export function withAncestors(path: Path): Path[] {
  return [path, ...[...path.matchAll(/[/@]/g)].map(({ index }) => path.slice(0, index))];
}
