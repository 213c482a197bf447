import { Check } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { ExampleBuilder, SHIFTED_DELAY } from "../../../examples/builder.ts";
import { fitNet } from "../../shared/canvas/fitView.ts";
import { currentDraft, edit, useDraft } from "../../shared/state/document.ts";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { positionOf, useGame } from "../play/store.ts";
import { useRun } from "../run/store.ts";
import { endTour, useTour } from "./state.ts";

interface Step {
  readonly title: string;
  readonly text: ReactNode;
  begin?(): void;
  isDone(): boolean;
}

const STEPS: readonly Step[] = [
  {
    title: "Draw",
    text: (
      <>
        Press <kbd>P</kbd> and click for a place. Press <kbd>A</kbd> and drag from it into empty
        space: that makes an arc and a transition. Go on to a second place and transition, and back
        to the start. Then press <kbd>K</kbd> and click a place for a token.
      </>
    ),
    isDone: () =>
      currentDraft().all("arc").length >= 4 &&
      currentDraft()
        .all("place")
        .some(({ tokens }) => tokens.length > 0),
  },
  {
    title: "Play",
    text: (
      <>
        A transition that can fire lights up. Click it, or press <kbd>Space</kbd> and watch.
      </>
    ),
    begin: () => showMode("play"),
    isDone: () => positionOf(useGame.getState()) > 0,
  },
  {
    title: "Lasso",
    text: "Drag a loop around a place and the transition after it, and another around the rest. Each is a logical process, with a processor of its own.",
    begin() {
      showMode("edit");
      showPanel("lps");
      chooseTool("lasso");
    },
    isDone: () => currentDraft().all("lp").length > 0,
  },
  {
    title: "Run",
    text: "Press Run at the top right. It finds the warm-up and stops when the results are precise. They are the same on any number of workers.",
    begin: () => chooseTool("select"),
    isDone: () => useRun.getState().status === "ended",
  },
];

function drawRing(): void {
  const builder = new ExampleBuilder();
  builder.parameters({ shift: 1, rate: 1 });
  builder.place("empty", { x: 200, y: 120 }, 3);
  builder.transition("fill", { x: 440, y: 120 }, SHIFTED_DELAY);
  builder.place("full", { x: 440, y: 320 });
  builder.transition("drain", { x: 200, y: 320 }, SHIFTED_DELAY);
  builder.connect(["empty"], "fill", ["full"]);
  builder.connect(["full"], "drain", ["empty"]);
  const { elements: put } = builder.finish("", "");
  const drawn = currentDraft()
    .toModel()
    .elements.map(({ id }) => id);
  edit("Draw a ring", { put, remove: drawn.filter((id) => !put.some((each) => each.id === id)) });
  fitNet();
}

export function TourStep(): ReactElement {
  const at = Number(useTour((state) => state.at));
  useDraft();
  useGame((state) => positionOf(state) > 0);
  useRun((state) => state.status);
  const { title, text, isDone } = STEPS[at];
  const next = STEPS.at(at + 1);
  const goOn = (): void => {
    next?.begin?.();
    if (next) useTour.setState({ at: at + 1 });
    else endTour();
  };
  return (
    <div className="tour-step">
      <div aria-live="polite">
        <h2>
          {at + 1} of {STEPS.length}: {title}
          {isDone() && <Check role="img" aria-label="done" />}
        </h2>
        <p>{text}</p>
      </div>
      <div className="tour-buttons">
        <Button variant={isDone() ? "primary" : "plain"} onClick={goOn}>
          {next ? "Next" : "Finish"}
        </Button>
        {at === 0 && !isDone() && <Button onClick={drawRing}>Draw it for me</Button>}
      </div>
    </div>
  );
}
