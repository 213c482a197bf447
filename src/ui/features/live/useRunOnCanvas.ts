// Shows a run on the canvas: its marking, its heat, its partition and, in slow motion, its moving tokens.

import { useEffect } from "react";
import type { Frame, Partition } from "../../../experiment/replications/watcher.ts";
import type { Path } from "../../../model/types.ts";
import { overlays } from "../../shared/canvas/overlays.ts";
import { requestFrame } from "../../shared/canvas/scene.ts";
import {
  animateTokens,
  clearAnimations,
  paintMovingTokens,
  removeFinishedAnimations,
  withoutMovingTokens,
} from "../../shared/canvas/tokenAnimation.ts";
import { useDocument } from "../../shared/state/document.ts";
import { showTokens, useLiveMarking, useLivePartition } from "../../shared/state/liveMarking.ts";
import { useView } from "../../shared/state/view.ts";
import { isUnderWay, useRun } from "../run/store.ts";
import { heatMaker, useHeatKind } from "./heat.ts";
import { RunningNet } from "./RunningNet.ts";
import { movesBetween } from "./tokenMoves.ts";

/** Tokens cannot be followed in shorter steps. */
const LEAST_GLIDE_MILLISECONDS = 95;
/** Finding the nodes of every cell of a larger net would hold up the page. */
const MOST_NODES = 300_000;

/** A worker that stands for several processors leaves their LPs the colours that they have. */
function showPartition(net: RunningNet, partition: Partition | undefined): void {
  const processorAt = (path: Path): number | undefined => {
    const node = net.nodesAt(path).at(0);
    const numbers = partition && node !== undefined ? net.processorsOf(partition, node) : [];
    return numbers.length === 1 ? numbers[0] : undefined;
  };
  useLivePartition.setState({ processorAt: partition && processorAt });
}

/** Until the returned function is called. */
function showRun(net: RunningNet): () => void {
  const isIndexed = net.paths.length <= MOST_NODES;
  let [frame, before]: (Frame | undefined)[] = [];
  let heatOf: ReturnType<typeof heatMaker> | undefined;
  let frameRequest = 0;

  const showHeat = (): void => {
    if (!frame || !isIndexed) return;
    heatOf ??= heatMaker(net, useHeatKind.getState().kind, frame.partition);
    useLiveMarking.setState({ heat: heatOf(frame, before) });
  };
  const showHeatAnew = (): void => {
    heatOf = undefined;
    clearAnimations();
    showHeat();
  };
  const glide = (): void => {
    const { landed, left } = removeFinishedAnimations(performance.now());
    if (landed && frame) showTokens(net.slotsAt, withoutMovingTokens(frame.tokens));
    requestFrame();
    frameRequest = left ? requestAnimationFrame(glide) : 0;
  };
  const show = (next: Frame | undefined): void => {
    if (!next || next === frame) return;
    [before, frame] = [frame, next];
    if (isIndexed && next.partition?.version !== before?.partition?.version) {
      heatOf = undefined;
      showPartition(net, next.partition);
    }
    clearAnimations();
    const isGliding = next.glide >= LEAST_GLIDE_MILLISECONDS && before && before.time <= next.time;
    if (isGliding && before) {
      animateTokens(net, movesBetween(net, before, next), false, 0.95 * next.glide, true);
      frameRequest ||= requestAnimationFrame(glide);
    }
    showTokens(net.slotsAt, isGliding ? withoutMovingTokens(next.tokens) : next.tokens);
    showHeat();
  };

  const stops = [
    useRun.subscribe((run) => run.outline?.wiring === net.wiring && show(run.frame)),
    useHeatKind.subscribe(showHeatAnew),
    useDocument.subscribe(showHeatAnew),
    useView.subscribe((view, earlier) => view.entered !== earlier.entered && showHeatAnew()),
  ];
  overlays.add(paintMovingTokens);
  show(useRun.getState().frame);
  return () => {
    for (const stop of stops) stop();
    cancelAnimationFrame(frameRequest);
    clearAnimations();
    overlays.delete(paintMovingTokens);
    useLiveMarking.setState({ tokensAt: undefined, heat: undefined });
    if (useLivePartition.getState().processorAt) showPartition(net, undefined);
  };
}

/** For as long as the calling component is mounted. */
export function useRunOnCanvas(): void {
  const outline = useRun(({ outline, stale, status }) =>
    stale && !isUnderWay(status) ? undefined : outline,
  );
  useEffect(() => outline?.wiring && showRun(new RunningNet(outline, outline.wiring)), [outline]);
}
