import type Konva from "konva";
import { type ReactElement, useEffect, useMemo, useRef } from "react";
import { Layer, Shape, Stage } from "react-konva/es/ReactKonvaCore.js";
import { paintHulls } from "../../../drawing/paint/hulls.ts";
import {
  paintCellLps,
  paintFrames,
  paintInstances,
  paintLinks,
} from "../../../drawing/paint/instances.ts";
import { paintFigures, paintGrid, paintNotes } from "../../../drawing/paint/net.ts";
import { hasFarNames } from "../../../drawing/scene/far-names.ts";
import { CachedLayer, graphicsFor, type LayerPainter } from "../../shared/canvas/CachedLayer.ts";
import { useCamera } from "../../shared/canvas/camera.ts";
import { overlays } from "../../shared/canvas/overlays.ts";
import { rasterFigures } from "../../shared/canvas/paint/raster.ts";
import { paintTokens, showsHeatAlone } from "../../shared/canvas/paint/tokens.ts";
import { damage, onDamage, onFrameRequest, shownSheet } from "../../shared/canvas/scene.ts";
import { useLiveMarking, useLivePartition } from "../../shared/state/liveMarking.ts";
import { useTheme } from "../../shared/state/theme.ts";
import { currentPrefix } from "../../shared/state/view.ts";
import { useBoard } from "../../shared/tools/state.ts";
import { paintShownBadges } from "../clusters/badges.ts";
import { shownHulls, shownProcessor } from "../clusters/hulls.ts";
import { paintProblemMarks } from "../problems/problemMarks.ts";
import { paintPortMarks } from "../subnets/portMarks.ts";
import { paintInteraction } from "../tools/activeGesture.ts";
import { paintFarNames } from "./farNames.ts";

const paintNet: LayerPainter = (graphics, visible, crowded) => {
  if (useBoard.getState().grid) paintGrid(graphics);
  paintNotes(graphics, visible);
  const { processorAt } = useLivePartition.getState();
  paintCellLps(graphics, visible, processorAt && ((cell) => processorAt(currentPrefix() + cell)));
  paintHulls(graphics, shownHulls(), shownProcessor);
  paintFrames(graphics, visible);
  if (crowded) {
    rasterFigures(graphics, visible);
    return;
  }
  paintLinks(graphics, visible);
  paintInstances(graphics, visible);
  paintFigures(graphics, visible, !hasFarNames(shownSheet(), graphics.zoom));
};

function paintOverlays(context: CanvasRenderingContext2D, ratio: number): void {
  const graphics = graphicsFor(context, useCamera.getState(), ratio);
  for (const paint of [
    paintPortMarks,
    paintFarNames,
    ...overlays,
    paintProblemMarks,
    paintShownBadges,
    paintInteraction,
  ]) {
    context.save();
    paint(graphics);
    context.restore();
  }
}

function drawWith(
  paint: (context: CanvasRenderingContext2D, ratio: number) => void,
): (context: Konva.Context) => void {
  return (context) => paint(context._context, context.getCanvas().getPixelRatio());
}

/**
 * Three layers of one shape each: the net, its tokens, and what lies over both. The first two keep
 * their pixels, so a running simulation repaints the tokens alone and a gesture the overlay alone.
 */
export function Canvas(): ReactElement {
  const width = useCamera((camera) => camera.width);
  const height = useCamera((camera) => camera.height);
  const netLayer = useRef<Konva.Layer>(null);
  const tokenLayer = useRef<Konva.Layer>(null);
  const overlayLayer = useRef<Konva.Layer>(null);
  const [net, tokens] = useMemo(
    () => [
      new CachedLayer(paintNet, () => netLayer.current?.batchDraw()),
      new CachedLayer(paintTokens, () => tokenLayer.current?.batchDraw(), showsHeatAlone),
    ],
    [],
  );
  const [drawNet, drawTokens, drawOverlays] = useMemo(
    () => [
      ...[net, tokens].map((layer) =>
        drawWith((context, ratio) => layer.update(context, useCamera.getState(), ratio)),
      ),
      drawWith(paintOverlays),
    ],
    [net, tokens],
  );
  useEffect(() => {
    const drawAll = (): void => {
      for (const layer of [netLayer, tokenLayer, overlayLayer]) layer.current?.batchDraw();
    };
    const repaint = (): void => {
      damage(undefined);
      drawAll();
    };
    const stops = [
      onDamage((boxes) => {
        net.damage(boxes);
        tokens.damage(boxes);
      }),
      onFrameRequest(drawAll),
      useCamera.subscribe((camera, before) =>
        camera.width === before.width && camera.height === before.height ? drawAll() : repaint(),
      ),
      useLiveMarking.subscribe(() => tokens.damage(undefined)),
      useLivePartition.subscribe(repaint),
      useTheme.subscribe(repaint),
      useBoard.subscribe((board, before) => (board.grid === before.grid ? drawAll() : repaint())),
    ];
    document.fonts.addEventListener("loadingdone", repaint);
    return () => {
      for (const stop of stops) stop();
      document.fonts.removeEventListener("loadingdone", repaint);
    };
  }, [net, tokens]);
  return (
    <Stage width={width} height={height} listening={false}>
      <Layer ref={netLayer} clearBeforeDraw={false}>
        <Shape sceneFunc={drawNet} />
      </Layer>
      <Layer ref={tokenLayer} clearBeforeDraw={false}>
        <Shape sceneFunc={drawTokens} />
      </Layer>
      <Layer ref={overlayLayer}>
        <Shape sceneFunc={drawOverlays} />
      </Layer>
    </Stage>
  );
}
