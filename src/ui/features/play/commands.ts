import {
  ChevronsLeft,
  Gauge,
  Pause,
  Play,
  Presentation,
  SkipBack,
  SkipForward,
  StepBack,
  StepForward,
} from "lucide-react";
import type { Command } from "../../shared/commands/command.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { changeSpeed, seek, step, togglePlayback } from "./playback.ts";
import { type GameState, isAtEnd, positionOf, useGame } from "./store.ts";

function playCommand(id: string, fields: Omit<Command, "id" | "group">): Command {
  return {
    id: `play.${id}`,
    group: "Token game",
    ...fields,
    available: () => useLayout.getState().mode === "play" && (fields.available?.() ?? true),
  };
}

function isLoading({ gameFrame, protocol, problems }: GameState): boolean {
  return !gameFrame && !protocol && problems.length === 0;
}

/** A command that moves the game. Given while the game is loading, it is carried out when that is done. */
function moveCommand(id: string, fields: Omit<Command, "id" | "group">): Command {
  return playCommand(id, {
    ...fields,
    available: () => isLoading(useGame.getState()) || (fields.available?.() ?? true),
    run() {
      if (!isLoading(useGame.getState())) return fields.run();
      const stop = useGame.subscribe((state) => {
        if (isLoading(state) && useLayout.getState().mode === "play") return;
        stop();
        if (!isLoading(state) && (fields.available?.() ?? true)) fields.run();
      });
    },
  });
}

const hasPast = (): boolean => positionOf(useGame.getState()) > 0;
const hasFuture = (): boolean => !isAtEnd(useGame.getState());

function present(presenting: boolean): void {
  useLayout.setState({
    presenting,
    drawerOpen: !presenting || useGame.getState().protocol !== undefined,
  });
  // Where the browser refuses, the view still fills its window.
  if (presenting) document.documentElement.requestFullscreen?.().catch(() => undefined);
  else if (document.fullscreenElement) void document.exitFullscreen();
}

document.addEventListener("fullscreenchange", () => {
  if (!document.fullscreenElement && useLayout.getState().presenting) present(false);
});

export const PLAYBACK = {
  start: playCommand("start", {
    label: "Go to the start",
    icon: SkipBack,
    shortcuts: ["Home"],
    available: hasPast,
    run: () => seek(0),
  }),
  reverse: playCommand("reverse", {
    label: "Play in reverse",
    icon: ChevronsLeft,
    shortcuts: ["Shift+Space"],
    available: () => hasPast() && !useGame.getState().protocol,
    run: () => togglePlayback("reverse"),
  }),
  back: moveCommand("back", {
    label: "Step back",
    icon: StepBack,
    shortcuts: ["ArrowLeft"],
    run: () => step(-1),
  }),
  pause: playCommand("pause", {
    label: "Pause the game",
    icon: Pause,
    shortcuts: ["Space"],
    available: () => useGame.getState().playback !== undefined,
    run: () => togglePlayback("forward"),
  }),
  play: moveCommand("play", {
    label: "Play the game",
    icon: Play,
    shortcuts: ["Space"],
    available: hasFuture,
    run: () => togglePlayback("forward"),
  }),
  forward: moveCommand("forward", {
    label: "Step forward",
    icon: StepForward,
    shortcuts: ["ArrowRight"],
    run: () => step(1),
  }),
  end: playCommand("end", {
    label: "Go to the latest event",
    icon: SkipForward,
    shortcuts: ["End"],
    available: () => useGame.getState().gameFrame !== undefined,
    run: () => seek(useGame.getState().gameFrame?.furthestEvent ?? 0),
  }),
  faster: playCommand("faster", {
    label: "Play faster",
    icon: Gauge,
    shortcuts: ["ArrowUp"],
    run: () => changeSpeed(1),
  }),
  slower: playCommand("slower", {
    label: "Play slower",
    icon: Gauge,
    shortcuts: ["ArrowDown"],
    run: () => changeSpeed(-1),
  }),
  leave: playCommand("leave", {
    label: "Leave the presentation",
    shortcuts: ["Escape"],
    available: () => useLayout.getState().presenting,
    run: () => present(false),
  }),
  present: playCommand("present", {
    label: "Presentation view",
    icon: Presentation,
    shortcuts: ["Shift+P"],
    run: () => present(!useLayout.getState().presenting),
  }),
} as const;

export const PLAY_COMMANDS: readonly Command[] = Object.values(PLAYBACK);
