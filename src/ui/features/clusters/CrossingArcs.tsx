import { type ReactElement, useEffect, useMemo, useState } from "react";
import { DETAIL } from "../../../drawing/paint/graphics.ts";
import { paintTag } from "../../../drawing/paint/primitives.ts";
import { routesBetween } from "../../../drawing/scene/visible.ts";
import { holds } from "../../../model/geometry/plane.ts";
import { along } from "../../../model/geometry/route.ts";
import { useOverlay } from "../../shared/canvas/overlays.ts";
import type { Painter } from "../../shared/canvas/paint/graphics.ts";
import { paintGlow } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { documentJson, useDocument } from "../../shared/state/document.ts";
import { currentSheet, reveal } from "../../shared/state/view.ts";
import { briefNumber, counted } from "../../shared/widgets/format.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import type { Crossing } from "./regions.worker.ts";
import { regionsWorker } from "./regionsWorker.ts";

const PAUSE_MS = 200;

function painterOf(crossings: readonly Crossing[]): Painter {
  return (graphics) => {
    for (const { place, transition, lookahead } of currentSheet() === undefined ? crossings : []) {
      const colour = lookahead > 0 ? graphics.palette.series[2] : graphics.palette.danger;
      for (const route of routesBetween(shownSheet(), "output", place, transition)) {
        if (!route.some((point) => holds(graphics.box, point))) continue;
        paintGlow(graphics, route, colour);
        if (graphics.zoom >= DETAIL.names)
          paintTag(graphics, along(route, 0.5).point, briefNumber(lookahead), colour);
      }
    }
  };
}

/** The arcs between LPs with their lookahead, listed here and marked on the canvas. */
export function CrossingArcs(): ReactElement | null {
  const revision = useDocument((state) => state.revision);
  const [found, setFound] = useState<{ count: number; listed: Crossing[] }>();
  useEffect(() => {
    const timer = setTimeout(async () => {
      const answer = await regionsWorker().call((regions) => regions.crossings(documentJson()));
      if (useDocument.getState().revision === revision) setFound(answer);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [revision]);
  useOverlay(useMemo(() => found && painterOf(found.listed), [found]));
  if (!found || found.count === 0) return null;
  const without = found.listed.filter(({ lookahead }) => lookahead === 0).length;
  return (
    <Section title="Arcs between LPs" summary={found.count.toLocaleString("en")}>
      {without > 0 && (
        <p className="remark warning">
          {counted(without, "arc")} with zero lookahead. If such an arc joins two processors, they
          must meet after every event, which is slower than using one. A three-phase transition with
          a least delay gives lookahead.
        </p>
      )}
      <ul className="crossings" aria-label="Arcs between LPs">
        <Paged items={found.listed} noun="arcs">
          {({ transition, place, element, title, lookahead }) => (
            <li key={`${transition} ${place}`}>
              <button type="button" onClick={() => reveal([element])}>
                {title}
              </button>
              <span className={lookahead > 0 ? "remark" : "remark error"}>
                lookahead {briefNumber(lookahead)}
              </span>
            </li>
          )}
        </Paged>
      </ul>
    </Section>
  );
}
