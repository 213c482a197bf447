import { type ReactElement, type ReactNode, useEffect, useRef } from "react";
import { useCamera, zoomBy } from "../../shared/canvas/camera.ts";
import { followView, resizeCanvas } from "../../shared/canvas/fitView.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { useDocument } from "../../shared/state/document.ts";
import { NARROW_SCREEN, TOUCH_SCREEN, useLayout } from "../../shared/state/layout.ts";
import { Button, CommandButton } from "../../shared/widgets/Button.tsx";
import { BadgeEditor } from "../clusters/BadgeEditor.tsx";
import { LassoCutPrompt } from "../clusters/LassoCutPrompt.tsx";
import { InlineEditor } from "../editing/InlineEditor.tsx";
import { placeInstance, SUBNET_DRAG_TYPE } from "../subnets/actions.ts";
import { Breadcrumb } from "../subnets/Breadcrumb.tsx";
import { listenToPointers, netPointOf } from "../tools/pointerInput.ts";
import { useTool } from "../tools/registry.ts";
import { ToolRail } from "../tools/ToolRail.tsx";
import { Canvas } from "./Canvas.tsx";
import { ContextMenu } from "./ContextMenu.tsx";
import { fitCommand, zoomInCommand, zoomOutCommand } from "./commands.ts";
import { Minimap } from "./Minimap.tsx";
import "./board.css";

/** The drawing board with its tool rail. It fills its parent. */
export function Board({ children }: { readonly children: ReactNode }): ReactElement {
  const presenting = useLayout((layout) => layout.presenting);
  const surface = useRef<HTMLDivElement>(null);
  const tool = useTool();
  useEffect(() => {
    const element = surface.current;
    if (!element) return;
    const observer = new ResizeObserver(() =>
      resizeCanvas(element.clientWidth, element.clientHeight),
    );
    // Tests and other scripts find a point of the net on the screen by this.
    const publish = (): void => {
      const { x, y, zoom } = useCamera.getState();
      element.dataset.camera = `${x} ${y} ${zoom}`;
    };
    const stops = [listenToPointers(element), followView(), useCamera.subscribe(publish)];
    observer.observe(element);
    return () => {
      observer.disconnect();
      for (const stop of stops) stop();
    };
  }, []);
  return (
    <div className="board">
      <div
        ref={surface}
        className="surface"
        role="application"
        aria-label="Canvas"
        aria-description="The Outline tab of the side panel lists this net as text."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys, Enter and Space act on the net from here
        tabIndex={0}
        style={{ cursor: tool.cursor }}
        onDragOver={(event) =>
          event.dataTransfer.types.includes(SUBNET_DRAG_TYPE) && event.preventDefault()
        }
        onDrop={({ dataTransfer, currentTarget, nativeEvent }) => {
          const subnet = dataTransfer.getData(SUBNET_DRAG_TYPE);
          if (subnet) placeInstance(subnet, netPointOf(currentTarget, nativeEvent));
        }}
      >
        <Canvas />
      </div>
      <Hint text={TOUCH_SCREEN.matches ? tool.touchHint : tool.hint} />
      {!presenting && <ToolRail />}
      <Breadcrumb />
      {children}
      <Minimap />
      <ZoomControls />
      <BadgeEditor />
      <InlineEditor />
      <ContextMenu surface={surface} />
      <LassoCutPrompt />
    </div>
  );
}

function Hint({ text }: { readonly text: string | undefined }): ReactElement | null {
  useDocument((state) => state.revision);
  let empty =
    "Press P and click to draw a place. Then drag from the dot beside it to draw an arc and a transition.";
  if (TOUCH_SCREEN.matches) empty = "Choose the circle at the left, and tap to draw a place.";
  if (NARROW_SCREEN.matches)
    empty = "File > Examples has nets to play and run. Drawing needs a wider screen.";
  const shown = text ?? (shownSheet().size === 0 ? empty : undefined);
  return shown ? <p className="board-hint">{shown}</p> : null;
}

function ZoomControls(): ReactElement {
  const zoom = useCamera((camera) => camera.zoom);
  const percent = Number((100 * zoom).toPrecision(zoom < 0.1 ? 1 : 3));
  return (
    <div className="zoom island">
      <CommandButton command={zoomOutCommand} side="top" />
      <Button variant="quiet" title="Zoom to 100%" onClick={() => zoomBy(1 / zoom)}>
        {percent < 1 ? percent : Math.round(percent)}%
      </Button>
      <CommandButton command={zoomInCommand} side="top" />
      <CommandButton command={fitCommand} side="top" />
    </div>
  );
}
