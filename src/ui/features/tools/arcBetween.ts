import { connected } from "../../../model/edits/drawing.ts";
import type { Arc, Path, Place, Point, Transition } from "../../../model/types.ts";
import { currentDraft } from "../../shared/state/document.ts";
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
