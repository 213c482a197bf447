import type { Change } from "../../../model/draft.ts";
import { withColoursHandedOn } from "../../../model/edits/colouring.ts";
import { connected } from "../../../model/edits/drawing.ts";
import type { Arc, Element, Path, Place, Point, Transition } from "../../../model/types.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet } from "../../shared/state/view.ts";

export interface ArcEnd {
  readonly path: Path;
  readonly node: Place | Transition;
}

export function arcBetween(
  from: ArcEnd,
  to: ArcEnd,
  inhibits: boolean,
  bends: readonly Point[],
): Arc {
  const isFromPlace = from.node.type === "place";
  const [place, transition] = isFromPlace ? [from.path, to.path] : [to.path, from.path];
  const kind = inhibits ? "inhibitor" : isFromPlace ? "input" : "output";
  return connected(
    currentDraft(),
    currentSheet(),
    { kind, place, transition },
    inhibits && !isFromPlace ? bends.toReversed() : bends,
  );
}

/** The change that adds what has been drawn, so that a token keeps its colour along the new arcs. */
export function withColours(...drawn: Element[]): Change {
  return { put: withColoursHandedOn(nameIndex(), drawn) };
}
