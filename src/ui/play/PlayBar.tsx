import { RadioGroup } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { breakpointText } from "../../experiment/game/breakpoints.ts";
import { formatNumber } from "../../stats/format.ts";
import { type Command, isAvailable } from "../commands/command.ts";
import { useLayout } from "../state/layout.ts";
import { chooseTool, useBoard } from "../tools/state.ts";
import { IconButton } from "../widgets/Button.tsx";
import { TRANSPORT } from "./commands.ts";
import { showGame } from "./picture.ts";
import { holdGame } from "./session.ts";
import {
  type GameKind,
  type GameState,
  isAtEnd,
  positionOf,
  SPEEDS,
  useGame,
  useSetup,
} from "./store.ts";
import { playTool, usePointing } from "./tool.ts";
import { drive, seek } from "./transport.ts";
import "./play.css";

const KINDS: Record<GameKind, string> = {
  untimed: "Untimed",
  timed: "Timed",
  protocol: "Protocol",
};

/** After a click, the keys go on driving the game and not the control. */
function focusCanvas(): void {
  // In a frame, taking the focus unasked would scroll the page around it.
  if (window !== window.top && !document.hasFocus()) return;
  if (!document.activeElement?.matches(":focus-visible"))
    document.querySelector<HTMLElement>(".surface")?.focus();
}

function useGameHeld(): void {
  useEffect(() => {
    const stops = [showGame(), drive(), holdGame()];
    chooseTool("select");
    useBoard.setState({ modeTool: playTool });
    useLayout.setState({ panel: "game" });
    focusCanvas();
    return () => {
      for (const stop of stops) stop();
      useBoard.setState({ modeTool: undefined });
      usePointing.setState({ hovered: undefined, choosing: undefined, picker: undefined });
    };
  }, []);
}

export function clockText(time: number): string {
  return time === Infinity
    ? "∞"
    : formatNumber(time, time < 1000 ? 5 : Math.floor(Math.log10(time)) + 3);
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

function verdictOf(state: GameState): string | undefined {
  const stop = state.scene?.stop;
  if (stop?.why === "breakpoint") return `Breakpoint: ${breakpointText(stop.breakpoint)}`;
  return (state.scene || state.protocol) && isAtEnd(state) ? "Deadlock" : undefined;
}

/** The game's controls. It holds the game for as long as Play mode is shown. */
export function PlayBar({ framed }: { readonly framed?: boolean }): ReactElement {
  useGameHeld();
  const state = useGame();
  const { kind, speed } = useSetup();
  const presenting = useLayout((layout) => layout.presenting);
  const { scene, protocol, motion } = state;
  const position = positionOf(state);
  const unit = kind === "protocol" ? "step" : kind === "timed" ? "event" : "firing";
  const speedText =
    SPEEDS[speed] === Infinity ? "Full speed" : `${SPEEDS[speed].toLocaleString("en")}/s`;
  const time = protocol ? (protocol.windows.at(-1)?.edge.time ?? 0) : (scene?.clock ?? 0);
  const verdict = verdictOf(state);
  const play = kind === "untimed" ? "Play at random" : undefined;
  return (
    <div
      className="play-bar"
      role="toolbar"
      aria-label="Token game"
      onPointerUp={() => setTimeout(focusCanvas)}
    >
      <RadioGroup.Root
        className="segments"
        aria-label="Kind of game"
        orientation="horizontal"
        value={kind}
        onValueChange={(chosen) => useSetup.setState({ kind: chosen as GameKind })}
      >
        {Object.entries(KINDS).map(([value, label]) => (
          <RadioGroup.Item key={value} value={value}>
            {label}
          </RadioGroup.Item>
        ))}
      </RadioGroup.Root>
      <div className="transport">
        <Control command={TRANSPORT.start} />
        <Control command={TRANSPORT.reverse} pressed={motion?.kind === "reverse"} />
        <Control command={TRANSPORT.back} enabled={position > 0} />
        <Control
          command={motion ? TRANSPORT.pause : TRANSPORT.play}
          label={motion ? undefined : play}
        />
        <Control command={TRANSPORT.forward} enabled={!isAtEnd(state)} />
      </div>
      <label className="speed">
        <input
          type="range"
          aria-label="Speed"
          aria-valuetext={speedText}
          min={0}
          max={SPEEDS.length - 1}
          value={speed}
          onChange={({ target }) => useSetup.setState({ speed: target.valueAsNumber })}
        />
        <span>{speedText}</span>
      </label>
      <input
        className="timeline"
        type="range"
        aria-label="Timeline"
        min={0}
        max={scene?.extent ?? position}
        value={position}
        disabled={!scene?.extent}
        onChange={({ target }) => seek(target.valueAsNumber)}
      />
      {scene?.forced && kind === "timed" && <span className="flag">Forced</span>}
      {verdict && (
        <span className="flag" role="status" title={verdict}>
          {verdict}
        </span>
      )}
      <output className="clock" aria-label="Clock" aria-live="off">
        {kind !== "untimed" && <strong>t = {clockText(time)}</strong>}
        <span>
          {unit} {position.toLocaleString("en")}
        </span>
      </output>
      {!framed && <Control command={TRANSPORT.present} pressed={presenting} />}
    </div>
  );
}
