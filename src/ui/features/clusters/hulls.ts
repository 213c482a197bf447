// The tinted outlines around LPs on the canvas.

import type { ProcessorLookup } from "../../../drawing/scene/badges.ts";
import { claim, type Hull, hullOf, ownerLookup, shownPath } from "../../../drawing/scene/hulls.ts";
import type { DraftView } from "../../../model/draft.ts";
import { type Box, grown, holds, unionOf } from "../../../model/geometry/plane.ts";
import { headOf, withAncestors } from "../../../model/path.ts";
import type { Element, Id, Path } from "../../../model/types.ts";
import { damage, shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft, onDocumentEvent } from "../../shared/state/document.ts";
import { useLivePartition } from "../../shared/state/liveMarking.ts";
import { currentSheet } from "../../shared/state/view.ts";

/** After a larger change all hulls are made anew. */
const MOST_FOLLOWED = 1500;
/** A node this near a hull has a say in its shape. */
const NEAR = 80;

/** The hulls of one document, kept up edit by edit. */
class Hulls {
  readonly byLp = new Map<Id, Hull>();
  private readonly lpsAt = new Map<Id, Id[]>();
  private readonly owners = new Map<Path, Id>();
  private readonly ownerOf = ownerLookup(this.owners);
  private readonly pending = new Set<Id>();

  constructor(readonly draft: DraftView) {
    for (const { id } of draft.all("lp")) this.pending.add(id);
  }

  touch(element: Element): void {
    if (element.type === "lp") this.pending.add(element.id);
    // An LP that names a whole cell or instance loses what another names in it.
    for (const member of element.type === "lp" ? element.members : []) {
      for (const path of member === headOf(member) ? [] : withAncestors(member)) {
        const owner = this.owners.get(path);
        if (owner) this.pending.add(owner);
      }
    }
    for (const lp of this.lpsAt.get(element.id) ?? []) this.pending.add(lp);
    const movesOthers =
      ["layer", "subnet", "parameter"].includes(element.type) ||
      ("subnet" in element && element.subnet);
    if (movesOthers) for (const { id } of this.draft.all("lp")) this.pending.add(id);
    if (!("x" in element)) return;
    // A node that comes into a hull, or leaves it, changes its shape.
    for (const hull of this.byLp.values())
      if (hull.shape && holds(grown(hull, NEAR), element)) this.pending.add(hull.lp.id);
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
    for (const member of this.byLp.get(id)?.lp.members ?? []) {
      const path = shownPath(sheet, member);
      if (this.owners.get(path) === id) this.owners.delete(path);
    }
    if (lp) claim(this.owners, sheet, lp);
    return lp && hullOf(lp, sheet, this.ownerOf);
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

/** A run may have moved an LP, or found a processor for one that names none. */
export const shownProcessor: ProcessorLookup = ({ members, processor }) =>
  useLivePartition.getState().processorAt?.(members[0]) ?? processor;

onDocumentEvent((event) => {
  if (event.kind === "opened" || hulls?.draft !== currentDraft()) return;
  const changed = [...(event.change.put ?? []), ...(event.inverse.put ?? [])];
  if (changed.length > MOST_FOLLOWED) {
    hulls = undefined;
    damage(undefined);
    return;
  }
  for (const element of changed) hulls.touch(element);
  const whole = currentSheet() === undefined ? unionOf(hulls.sync()) : undefined;
  if (whole) damage([whole]);
});
