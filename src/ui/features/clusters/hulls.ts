// The tinted outlines around LPs on the canvas.

import { type Hull, hullOf, MOST_JOINED } from "../../../drawing/scene/hulls.ts";
import type { DraftView } from "../../../model/draft.ts";
import { type Box, holds, unionOf } from "../../../model/geometry/plane.ts";
import { headOf } from "../../../model/path.ts";
import type { Element, Id } from "../../../model/types.ts";
import { damage, shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft, onDocumentEvent } from "../../shared/state/document.ts";
import { currentSheet } from "../../shared/state/view.ts";

/** The hulls of one document, kept up edit by edit. */
class Hulls {
  readonly byLp = new Map<Id, Hull>();
  private readonly lpsAt = new Map<Id, Id[]>();
  private readonly ranks = new Map<Id, number>();
  private readonly pending = new Set<Id>();

  constructor(readonly draft: DraftView) {
    for (const { id } of draft.all("lp")) this.pending.add(id);
  }

  touch(element: Element): void {
    if (element.type === "lp") this.pending.add(element.id);
    for (const lp of this.lpsAt.get(element.id) ?? []) this.pending.add(lp);
    const movesOthers =
      ["layer", "subnet", "parameter"].includes(element.type) ||
      ("subnet" in element && element.subnet);
    if (movesOthers) for (const { id } of this.draft.all("lp")) this.pending.add(id);
    if (!("x" in element)) return;
    // A node that comes into a hull, or leaves it, changes its shape.
    for (const hull of this.byLp.values())
      if (hull.shape && holds(hull.body, element)) this.pending.add(hull.lp.id);
  }

  /** Returns the boxes of the hulls that have changed, as they were and as they are. */
  sync(): Box[] {
    const changed: Box[] = [];
    for (const id of this.pending) {
      const [before, after] = [this.byLp.get(id), this.hullOf(id)];
      if (after) this.byLp.set(id, after);
      else this.byLp.delete(id);
      changed.push(...[before, after].filter((hull) => hull !== undefined));
    }
    this.pending.clear();
    return changed;
  }

  private hullOf(id: Id): Hull | undefined {
    const lp = this.draft.find("lp", id);
    const sheet = shownSheet();
    for (const head of lp?.members.map(headOf) ?? []) {
      const lps = this.lpsAt.get(head) ?? [];
      if (!lps.includes(id)) this.lpsAt.set(head, [...lps, id]);
    }
    const rank = this.ranks.get(id) ?? this.ranks.size;
    const hull = lp && hullOf(lp, sheet, rank);
    if (hull) this.ranks.set(id, rank);
    return hull;
  }
}

let hulls: Hulls | undefined;

/** LPs show on the top sheet only. */
export function shownHulls(): Iterable<Hull> {
  if (currentSheet() !== undefined) return [];
  if (hulls?.draft !== currentDraft()) hulls = new Hulls(currentDraft());
  hulls.sync();
  return hulls.byLp.values();
}

onDocumentEvent((event) => {
  if (event.kind === "opened" || hulls?.draft !== currentDraft()) return;
  const changed = [...(event.change.put ?? []), ...(event.inverse.put ?? [])];
  if (changed.length > MOST_JOINED) {
    hulls = undefined;
    damage(undefined);
    return;
  }
  for (const element of changed) hulls.touch(element);
  const whole = currentSheet() === undefined ? unionOf(hulls.sync()) : undefined;
  if (whole) damage([whole]);
});
