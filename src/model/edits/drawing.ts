// The edits that add and remove nodes and arcs.

import type { Change, DraftView } from "../draft.ts";
import { deterministicLaw, exponentialLaw } from "../laws/index.ts";
import { headOf } from "../path.ts";
import type { Arc, Connection, Id, Place, Point, Timing, Transition } from "../types.ts";
import { repathThrough } from "./paths.ts";
import type { NameIndex, SheetId } from "./properties/name-index.ts";

const TIMINGS = {
  immediate: { kind: "immediate" },
  exponential: { kind: "race", delay: exponentialLaw(1) },
  deterministic: { kind: "race", delay: deterministicLaw(1) },
  "three-phase": { kind: "three-phase", delay: deterministicLaw(1) },
} satisfies Record<string, Timing>;

export type NodeKind = "place" | "queueing" | keyof typeof TIMINGS;

/** The field that puts an element on a sheet. */
export function onSheet(sheet: SheetId): { subnet?: Id } {
  return sheet === undefined ? {} : { subnet: sheet };
}

/** A node without its identity, as a tool shows it before it is placed. */
export function blankNode(kind: NodeKind, { x, y }: Point): Place | Transition {
  const base = { id: "", name: "", x, y };
  if (kind === "place") return { type: "place", ...base, tokens: [] };
  if (kind !== "queueing") return { type: "transition", ...base, timing: TIMINGS[kind] };
  return {
    type: "place",
    ...base,
    tokens: [],
    queueing: { queue: { discipline: "FCFS" }, service: exponentialLaw(1) },
  };
}

export function newNode(
  index: NameIndex,
  sheet: SheetId,
  kind: NodeKind,
  at: Point,
): Place | Transition {
  const node = blankNode(kind, at);
  const stem = node.type === "transition" ? "t" : node.queueing ? "q" : "p";
  return {
    ...node,
    id: index.draft.freshId(),
    name: index.freshName(node.type, sheet, stem),
    ...onSheet(sheet),
  };
}

/** A new arc; or, if a plain one joins the same ends already, that one carrying a token more. */
export function connected(
  draft: DraftView,
  sheet: SheetId,
  connection: Connection,
  bends: readonly Point[] = [],
): Arc {
  const { kind, place, transition } = connection;
  const twin = draft
    .arcsAt(headOf(transition))
    .find((arc) => arc.kind === kind && arc.place === place && arc.transition === transition);
  if (!twin)
    return {
      type: "arc",
      id: draft.freshId(),
      ...onSheet(sheet),
      ...connection,
      ...(bends.length > 0 && { bends }),
    };
  const [term, ...others] = twin.terms ?? [{ count: "1" }];
  const isCountable =
    term !== undefined &&
    others.length === 0 &&
    twin.inscription === undefined &&
    /^\d+$/.test(term.count);
  return isCountable
    ? { ...twin, terms: [{ ...term, count: String(Number(term.count) + 1) }] }
    : twin;
}

/** Removes elements, with the arcs, ports, links and LP members that lead to them. */
export function removal(draft: DraftView, ids: readonly Id[]): Change {
  const { put, remove } = repathThrough(draft, new Set(ids), () => []);
  return { put, remove: [...new Set([...ids, ...remove])] };
}
