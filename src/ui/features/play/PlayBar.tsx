import { RadioGroup } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { breakpointText } from "../../../game/breakpoints.ts";
import { type Command, isAvailable } from "../../shared/commands/command.ts";
import { focusCanvas } from "../../shared/state/focusRequest.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { chooseTool, useBoard } from "../../shared/tools/state.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { showGameOnCanvas } from "./canvasOverlay.ts";
import { clockText } from "./clockText.ts";
import { PLAYBACK } from "./commands.ts";
import { fireTool, usePointedNodes } from "./fireTool.ts";
import { seek, startPlaybackLoop } from "./playback.ts";
import { startGameSession } from "./session.ts";
import {
  type GameKind,
  type GameState,
  isAtEnd,
  positionOf,
  SPEEDS,
  useGame,
  useGameSettings,
} from "./store.ts";
import "./play.css";

const KINDS: Record<GameKind, string> = {
  untimed: "Untimed",
  timed: "Timed",
  protocol: "Protocol",
};

/** After a click, the keys go on driving the game and not the control. */
function returnKeys(): void {
  // In a frame, taking the focus unasked would scroll the page around it.
  if (window !== window.top && !document.hasFocus()) return;
  if (!document.activeElement?.matches(":focus-visible")) focusCanvas();
}

function useGameSession(): void {
  useEffect(() => {
    const stops = [showGameOnCanvas(), startPlaybackLoop(), startGameSession()];
    chooseTool("select");
    useBoard.setState({ modeTool: fireTool });
    useLayout.setState({ panel: "game" });
    returnKeys();
    return () => {
      for (const stop of stops) stop();
      useBoard.setState({ modeTool: undefined });
      usePointedNodes.setState({ hovered: undefined, choosing: undefined, picker: undefined });
    };
  }, []);
}

function Control({
  command,
  label,
  pressed,
  enabled = true,
}: {
  command: Command;
  label?: string;
  pressed?: boolean;
  enabled?: boolean;
}): ReactElement {
  return (
    <IconButton
      label={label ?? command.label}
      icon={command.icon}
      shortcut={command.shortcuts?.[0]}
      aria-pressed={pressed}
      disabled={!enabled || !isAvailable(command)}
      onClick={() => command.run()}
    />
  );
}

function stopReasonOf(state: GameState): string | undefined {
  const stop = state.gameFrame?.stop;
  if (stop?.why === "breakpoint") return `Breakpoint: ${breakpointText(stop.breakpoint)}`;
  return (state.gameFrame || state.protocol) && isAtEnd(state) ? "Deadlock" : undefined;
}

/** The game's controls. The game's session lasts for as long as this is mounted. */
export function PlayBar({ framed }: { readonly framed?: boolean }): ReactElement {
  useGameSession();
  const state = useGame();
  const { kind, speed } = useGameSettings();
  const presenting = useLayout((layout) => layout.presenting);
  const { gameFrame, protocol, playback } = state;
  const position = positionOf(state);
  const unit = kind === "protocol" ? "step" : kind === "timed" ? "event" : "firing";
  const speedText =
    SPEEDS[speed] === Infinity ? "Full speed" : `${SPEEDS[speed].toLocaleString("en")}/s`;
  const time = protocol ? (protocol.windows.at(-1)?.edge.time ?? 0) : (gameFrame?.clock ?? 0);
  const stopReason = stopReasonOf(state);
  const play = kind === "untimed" ? "Play at random" : undefined;
  return (
    <div
      className="play-bar"
      role="toolbar"
      aria-label="Token game"
      onPointerUp={() => setTimeout(returnKeys)}
    >
      <RadioGroup.Root
        className="segments"
        aria-label="Kind of game"
        orientation="horizontal"
        value={kind}
        onValueChange={(chosen) => useGameSettings.setState({ kind: chosen as GameKind })}
      >
        {Object.entries(KINDS).map(([value, label]) => (
          <RadioGroup.Item key={value} value={value}>
            {label}
          </RadioGroup.Item>
        ))}
      </RadioGroup.Root>
      <div className="step-buttons">
        <Control command={PLAYBACK.start} />
        <Control command={PLAYBACK.reverse} pressed={playback?.kind === "reverse"} />
        <Control command={PLAYBACK.back} enabled={position > 0} />
        <Control
          command={playback ? PLAYBACK.pause : PLAYBACK.play}
          label={playback ? undefined : play}
        />
        <Control command={PLAYBACK.forward} enabled={!isAtEnd(state)} />
      </div>
      <label className="speed">
        <input
          type="range"
          aria-label="Speed"
          aria-valuetext={speedText}
          min={0}
          max={SPEEDS.length - 1}
          value={speed}
          onChange={({ target }) => useGameSettings.setState({ speed: target.valueAsNumber })}
        />
        <span>{speedText}</span>
      </label>
      <input
        className="timeline"
        type="range"
        aria-label="Timeline"
        min={0}
        max={gameFrame?.furthestEvent ?? position}
        value={position}
        disabled={!gameFrame?.furthestEvent}
        onChange={({ target }) => seek(target.valueAsNumber)}
      />
      {gameFrame?.forced && kind === "timed" && <span className="flag">Forced</span>}
      {stopReason && (
        <span className="flag" role="status" title={stopReason}>
          {stopReason}
        </span>
      )}
      <output className="clock" aria-label="Clock" aria-live="off">
        {kind !== "untimed" && <strong>t = {clockText(time)}</strong>}
        <span>
          {unit} {position.toLocaleString("en")}
        </span>
      </output>
      {!framed && <Control command={PLAYBACK.present} pressed={presenting} />}
    </div>
  );
}
