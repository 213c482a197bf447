import type { Element } from "../../model/types.ts";

export const FORMAT = "petriloom";
export const VERSIONS = [1, 2] as const;
export const NEWEST_VERSION = 2;
export type Version = (typeof VERSIONS)[number];

function needsVersion2(element: Element): boolean {
  if (["property", "colour-set", "variable"].includes(element.type)) return true;
  if (element.type === "place") return (element.domain ?? element.marking) !== undefined;
  if (element.type === "transition") return element.priorityFormula !== undefined;
  if (element.type === "arc") return element.inscription !== undefined;
  if (element.type === "instance")
    return element.array?.links.some(({ inscription }) => inscription !== undefined) ?? false;
  if (element.type === "experiment") return element.method === "pooled";
  return (
    element.type === "probe" && (element.percentiles !== undefined || element.route !== undefined)
  );
}

/** The oldest version that can hold the elements, so that older releases open all that they can. */
export function versionFor(elements: readonly Element[]): Version {
  return elements.some(needsVersion2) ? 2 : 1;
}
