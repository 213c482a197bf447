import { type CSSProperties, type ReactElement, useEffect, useState } from "react";
import type { ModeStatus } from "../../../game/enabling.ts";
import { MOST_BINDINGS } from "../../../game/limits.ts";
import { boxOfOutline } from "../../../model/geometry/shapes.ts";
import { toScreen, useCamera } from "../../shared/canvas/camera.ts";
import { modeStatusesAt, type PointedNode, usePointedNodes } from "./fireTool.ts";
import { forceFiring } from "./playback.ts";
import { useGame, useGameSettings } from "./store.ts";

const WIDTH = 260;
const MODES_EXPLAINED = 6;

/** Beside a node, on the side with more room. */
function useAnchor({ outline }: PointedNode): CSSProperties {
  const camera = useCamera();
  const { minX, maxX } = boxOfOutline(outline);
  const [left, right] = [minX, maxX].map((x) => toScreen(camera, { x, y: outline.y }));
  const across =
    right.x + WIDTH + 20 < camera.width
      ? { left: right.x + 14 }
      : { right: camera.width - left.x + 14 };
  const down =
    left.y < camera.height / 2 ? { top: left.y - 14 } : { bottom: camera.height - left.y - 14 };
  return { ...across, ...down, maxWidth: WIDTH };
}

/** What the canvas says about the transition that is pointed at, or asks about the one that was clicked. */
export function Callouts(): ReactElement | null {
  const { hovered, choosing, picker, fired } = usePointedNodes();
  if (choosing) return <ModeChoice choosing={choosing} />;
  return hovered && !picker && hovered.node !== fired ? (
    <Explanation key={hovered.node} pointed={hovered} />
  ) : null;
}

function Explanation({ pointed }: { readonly pointed: PointedNode }): ReactElement | null {
  const gameFrame = useGame((state) => state.gameFrame);
  const name = useGame((state) => state.nodeTable?.names[pointed.node]);
  const isTimed = useGameSettings((settings) => settings.kind === "timed");
  const [modeStatuses, setModeStatuses] = useState<readonly ModeStatus[]>([]);
  const anchor = useAnchor(pointed);
  useEffect(() => {
    if (gameFrame) void modeStatusesAt(pointed.node).then(setModeStatuses);
  }, [pointed.node, gameFrame]);
  if (!gameFrame || modeStatuses.length === 0) return null;
  const canFire = modeStatuses.some(({ obstacles }) => obstacles.length === 0);
  return (
    <div className="callout island" role="tooltip" style={anchor}>
      <strong>
        {canFire ? `Click to ${isTimed ? "force" : "fire"} ${name}` : `${name} cannot fire`}
      </strong>
      {!canFire &&
        modeStatuses.slice(0, MODES_EXPLAINED).map(({ mode, name: modeName, obstacles }) => (
          <p key={mode}>
            {modeName && <em>{modeName}: </em>}
            {obstacles
              .join("; ")
              .replace(/^(its?|all)\b/, (word) =>
                modeName ? word : word[0].toUpperCase() + word.slice(1),
              )}
            .
          </p>
        ))}
    </div>
  );
}

function ModeChoice({
  choosing,
}: {
  readonly choosing: PointedNode & { modeStatuses: readonly ModeStatus[] };
}): ReactElement {
  const close = (): void => usePointedNodes.setState({ choosing: undefined });
  return (
    <div
      className="callout island modes"
      role="menu"
      aria-label="Mode to fire"
      style={useAnchor(choosing)}
      onKeyDown={({ key }) => key === "Escape" && close()}
    >
      {choosing.modeStatuses.map(({ mode, name }, at) => (
        <button
          key={mode}
          type="button"
          role="menuitem"
          className="button quiet"
          // biome-ignore lint/a11y/noAutofocus: a menu takes the focus as it opens
          autoFocus={at === 0}
          onClick={() => {
            close();
            forceFiring(mode);
          }}
        >
          {name}
        </button>
      ))}
      {choosing.modeStatuses.length === MOST_BINDINGS && (
        <p className="remark">These are the first {MOST_BINDINGS}.</p>
      )}
    </div>
  );
}
