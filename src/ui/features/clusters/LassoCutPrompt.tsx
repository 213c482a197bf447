import { type ReactElement, useMemo } from "react";
import { listNames } from "../../../model/flat/list-names.ts";
import { useOverlay } from "../../shared/canvas/overlays.ts";
import type { Painter } from "../../shared/canvas/paint/graphics.ts";
import { paintDashed, paintHalo } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { cutConflict, growLasso, takeBackLasso, useCutLasso } from "./lassoChecks.ts";

const MOST_REASONS = 4;
const MOST_MARKED = 1000;

/** Says which nodes a lasso has left out that must stay with those in it, and why. */
export function LassoCutPrompt(): ReactElement | null {
  const pending = useCutLasso((state) => state.cut);
  useOverlay(
    useMemo((): Painter | undefined => {
      if (!pending) return undefined;
      const located = (paths: readonly string[]) =>
        paths.slice(0, MOST_MARKED).flatMap((path) => shownSheet().locate(path) ?? []);
      return (graphics) => {
        const { warning } = graphics.palette;
        for (const outline of located(pending.missing.map(({ path }) => path)))
          paintHalo(graphics, outline, warning, 0.25);
        for (const { ends } of pending.couplings)
          if (located(ends).length === 2) paintDashed(graphics, located(ends), warning);
      };
    }, [pending]),
  );
  if (!pending) return null;
  const { lp, missing, couplings, conflict, refusal } = pending;
  return (
    <section className="cut-prompt island" role="alert" aria-label="The lasso cuts a region">
      <strong>{currentDraft().find("lp", lp)?.name} cuts a region</strong>
      <p>{listNames(missing.map(({ name }) => name))} must stay with the nodes in it, because:</p>
      <ul>
        {[...new Set(couplings.map(({ why }) => why))].slice(0, MOST_REASONS).map((why) => (
          <li key={why}>{why}</li>
        ))}
      </ul>
      <div className="row">
        <Button variant="primary" onClick={growLasso}>
          Grow to fit
        </Button>
        <Button onClick={takeBackLasso}>Take it back</Button>
      </div>
      {refusal && (
        <p className="remark">
          Null messages cannot settle this conflict between processors: {refusal}.
        </p>
      )}
      {conflict && (
        <>
          <p className="remark">
            With null messages, two processors can settle this conflict between them.
            {conflict.length > 0 &&
              " That needs distinct priorities, so a fixed order then decides what chance does now."}
          </p>
          <Button onClick={cutConflict}>
            {conflict.length > 0 ? "Assign priorities and cut" : "Cut the conflict"}
          </Button>
        </>
      )}
    </section>
  );
}
