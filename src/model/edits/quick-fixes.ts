import { mentionsIn } from "../../expression/mentions.ts";
import { quoteName } from "../../expression/syntax.ts";
import type { Change, DraftView } from "../draft.ts";
import { leafOf } from "../path.ts";
import type { Problem } from "../problem.ts";
import type { Expr } from "../types.ts";
import { recoloured } from "./properties/incidence.ts";

function countingAll(source: Expr, place: string): Expr {
  return mentionsIn(source).reduceRight(
    (text, { role, name, start, end }) =>
      role === "place" && name === place && text.slice(0, start).trimEnd().endsWith("#")
        ? `${text.slice(0, start)}all(${quoteName(name)})${text.slice(end)}`
        : text,
    source,
  );
}

/** The edit that mends a problem, if it offers one that applies to the document as it is. */
export function quickFixOf(
  draft: DraftView,
  { fix, element = "" }: Problem,
): { label: string; change: Change } | undefined {
  if (fix?.kind === "add parameter") {
    const { name } = fix;
    if (draft.all("parameter").some((each) => each.name === name && !each.subnet)) return undefined;
    return {
      label: `Add parameter ${name}`,
      change: { put: [{ type: "parameter", id: draft.freshId(), name, value: "1" }] },
    };
  }
  if (fix?.kind === "count all") {
    const measure = draft.find("measure", element);
    return (
      measure && {
        label: `Count all of ${fix.place}`,
        change: { put: [{ ...measure, value: countingAll(measure.value, fix.place) }] },
      }
    );
  }
  if (!fix) return undefined;
  const put = draft
    .arcsAt(element)
    .filter(({ kind, place }) => kind === "input" && leafOf(place) === fix.place)
    .map((arc) => recoloured(arc, fix.from, fix.to));
  const label = `Take ${draft.find("colour", fix.to)?.name ?? "plain"} tokens`;
  return put.length > 0 ? { label, change: { put } } : undefined;
}
