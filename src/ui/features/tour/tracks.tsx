// The steps of the tour.

import type { ReactNode } from "react";
import { ExampleBuilder, SHIFTED_DELAY } from "../../../examples/builder.ts";
import { fitNet } from "../../shared/canvas/fitView.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import { positionOf, useGame } from "../play/store.ts";
import { startRun } from "../run/actions.ts";
import { isUnderWay, useRun } from "../run/store.ts";
import type { Track } from "./state.ts";

export interface Step {
  readonly title: string;
  readonly text: ReactNode;
  begin?(): void;
  /** Does the step for someone who would sooner watch. */
  readonly shortcut?: { readonly label: string; run(): void };
  isDone(): boolean;
}

const MODELLING: readonly Step[] = [
  {
    title: "Draw",
    text: (
      <>
        Press <kbd>P</kbd> and click for a place. Press <kbd>A</kbd> and drag from it into empty
        space: that makes an arc and a transition. Go on to a second place and transition, and back
        to the start. Then press <kbd>K</kbd> and click a place for a token.
      </>
    ),
    shortcut: { label: "Draw it for me", run: drawRing },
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
    title: "Run",
    text: "Press Run at the top right. It finds the warm-up and stops when the results are precise. They are the same on any number of workers.",
    begin: () => chooseTool("select"),
    isDone: () => useRun.getState().status === "ended",
  },
];

const PARALLEL: readonly Step[] = [
  {
    title: "Lasso",
    text: "Drag a loop round the left half of the city, and another round the right half. Each is a logical process with a processor of its own. The panel below weighs their load.",
    begin() {
      showPanel("lps");
      chooseTool("lasso");
    },
    isDone: () => currentDraft().all("lp").length > 1,
  },
  {
    title: "Run",
    text: "Press Run at the top right. Jams show red as they spread and clear, and the timeline below shows what each processor spends its time on.",
    begin: () => chooseTool("select"),
    isDone: () => useRun.getState().frame !== undefined,
  },
  {
    title: "Slow down",
    text: "Drag the pace on the canvas to the left, and zoom in on the border. Cars cross between the processors window by window. The results are the same at any pace, on any number of workers.",
    begin() {
      if (!isUnderWay()) void startRun();
    },
    isDone: () => useRun.getState().pace < Infinity,
  },
];

const VIEWING: readonly Step[] = [
  {
    ...MODELLING[1],
    text: "A transition that can fire lights up. Tap it, or tap the play button and watch.",
  },
  MODELLING[2],
];

export const TRACKS: Record<Track, readonly Step[]> = {
  modelling: MODELLING,
  parallel: PARALLEL,
  viewing: VIEWING,
};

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
