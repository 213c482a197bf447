import { type ReactElement, useEffect, useMemo, useState } from "react";
import { DETAIL } from "../../drawing/paint/brush.ts";
import { paintTag } from "../../drawing/paint/marks.ts";
import { routesBetween } from "../../drawing/scene/walk.ts";
import { holds } from "../../model/geometry/plane.ts";
import { along } from "../../model/geometry/route.ts";
import { useOverlay } from "../canvas/overlays.ts";
import type { Painter } from "../canvas/paint/brush.ts";
import { paintGlow } from "../canvas/paint/highlight.ts";
import { shownSheet } from "../canvas/stage.ts";
import { documentJson, useDocument } from "../state/document.ts";
import { currentSheet, reveal } from "../state/view.ts";
import { Paged } from "../widgets/Paged.tsx";
import { Section } from "../widgets/Section.tsx";
import { brief, counted } from "../widgets/wording.ts";
import type { Crossing } from "./regions.worker.ts";
import { regionsWorker } from "./state.ts";

const PAUSE_MS = 200;

function painterOf(crossings: readonly Crossing[]): Painter {
  return (brush) => {
    for (const { place, transition, lookahead } of currentSheet() === undefined ? crossings : []) {
      const colour = lookahead > 0 ? brush.palette.series[2] : brush.palette.danger;
      for (const route of routesBetween(shownSheet(), "output", place, transition)) {
        if (!route.some((point) => holds(brush.box, point))) continue;
        paintGlow(brush, route, colour);
        if (brush.zoom >= DETAIL.names)
          paintTag(brush, along(route, 0.5).point, brief(lookahead), colour);
      }
    }
  };
}

/** The arcs between LPs with their lookahead, listed here and marked on the canvas. */
export function Crossings(): ReactElement | null {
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
                lookahead {brief(lookahead)}
              </span>
            </li>
          )}
        </Paged>
      </ul>
    </Section>
  );
}
