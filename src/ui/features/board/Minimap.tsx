import { type PointerEvent, type ReactElement, useEffect, useRef, useState } from "react";
import { encloses, grown } from "../../../model/geometry/plane.ts";
import {
  type Camera,
  centreOn,
  toNet,
  toScreen,
  useCamera,
  viewOf,
} from "../../shared/canvas/camera.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { paintThumbnail } from "../../shared/canvas/thumbnail.ts";
import { useDocument } from "../../shared/state/document.ts";
import { useTheme } from "../../shared/state/theme.ts";
import { useView } from "../../shared/state/view.ts";
import { shownHulls } from "../clusters/hulls.ts";

const [WIDTH, HEIGHT] = [168, 112];
/** It is painted anew once edits have paused, since that takes time in a large net. */
const PAUSE_MS = 400;

/** Shows only while some of the net is out of view. */
export function Minimap(): ReactElement | null {
  useDocument((state) => state.revision);
  const isNeeded = useCamera((camera) => {
    const bounds = shownSheet().bounds();
    return (
      bounds !== undefined &&
      camera.width > 0 &&
      !encloses(grown(viewOf(camera), 40 / camera.zoom), bounds)
    );
  });
  return isNeeded ? <Overview /> : null;
}

function Overview(): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [map, setMap] = useState<Camera>();
  const revision = useDocument((state) => state.revision);
  const entered = useView((view) => view.entered);
  const theme = useTheme((state) => state.theme);
  const { minX, minY, maxX, maxY } = viewOf(useCamera());
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are what the picture shows
  useEffect(() => {
    const timer = setTimeout(
      () =>
        canvas.current &&
        setMap(paintThumbnail(canvas.current, shownSheet(), WIDTH, HEIGHT, [...shownHulls()])),
      PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [revision, entered, theme]);
  const panToPointer = (event: PointerEvent<HTMLElement>): void => {
    if (!map || event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, top } = event.currentTarget.getBoundingClientRect();
    centreOn(toNet(map, { x: event.clientX - left, y: event.clientY - top }));
  };
  const [from, to] = map
    ? [toScreen(map, { x: minX, y: minY }), toScreen(map, { x: maxX, y: maxY })]
    : [];
  return (
    <div
      className="minimap island"
      role="img"
      aria-label="Minimap"
      style={{ visibility: map ? "visible" : "hidden" }}
      onPointerDown={panToPointer}
      onPointerMove={panToPointer}
    >
      <canvas ref={canvas} style={{ width: WIDTH, height: HEIGHT }} />
      {from && to && (
        <div style={{ left: from.x, top: from.y, width: to.x - from.x, height: to.y - from.y }} />
      )}
    </div>
  );
}
