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
import type { Command } from "../commands/command.ts";
import { useLayout } from "../state/layout.ts";
import { isAtEnd, positionOf, useGame } from "./store.ts";
import { changeSpeed, seek, step, toggle } from "./transport.ts";

function playing(id: string, fields: Omit<Command, "id" | "group">): Command {
  return {
    id: `play.${id}`,
    group: "Token game",
    ...fields,
    available: () => useLayout.getState().mode === "play" && (fields.available?.() ?? true),
  };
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

export const TRANSPORT = {
  start: playing("start", {
    label: "Go to the start",
    icon: SkipBack,
    shortcuts: ["Home"],
    available: hasPast,
    run: () => seek(0),
  }),
  reverse: playing("reverse", {
    label: "Play in reverse",
    icon: ChevronsLeft,
    shortcuts: ["Shift+Space"],
    available: () => hasPast() && !useGame.getState().protocol,
    run: () => toggle("reverse"),
  }),
  back: playing("back", {
    label: "Step back",
    icon: StepBack,
    shortcuts: ["ArrowLeft"],
    run: () => step(-1),
  }),
  pause: playing("pause", {
    label: "Pause the game",
    icon: Pause,
    shortcuts: ["Space"],
    available: () => useGame.getState().motion !== undefined,
    run: () => toggle("forward"),
  }),
  play: playing("play", {
    label: "Play the game",
    icon: Play,
    shortcuts: ["Space"],
    available: hasFuture,
    run: () => toggle("forward"),
  }),
  forward: playing("forward", {
    label: "Step forward",
    icon: StepForward,
    shortcuts: ["ArrowRight"],
    run: () => step(1),
  }),
  end: playing("end", {
    label: "Go to the latest event",
    icon: SkipForward,
    shortcuts: ["End"],
    available: () => useGame.getState().scene !== undefined,
    run: () => seek(useGame.getState().scene?.extent ?? 0),
  }),
  faster: playing("faster", {
    label: "Play faster",
    icon: Gauge,
    shortcuts: ["ArrowUp"],
    run: () => changeSpeed(1),
  }),
  slower: playing("slower", {
    label: "Play slower",
    icon: Gauge,
    shortcuts: ["ArrowDown"],
    run: () => changeSpeed(-1),
  }),
  leave: playing("leave", {
    label: "Leave the presentation",
    shortcuts: ["Escape"],
    available: () => useLayout.getState().presenting,
    run: () => present(false),
  }),
  present: playing("present", {
    label: "Presentation view",
    icon: Presentation,
    shortcuts: ["Shift+P"],
    run: () => present(!useLayout.getState().presenting),
  }),
} as const;

export const PLAY_COMMANDS: readonly Command[] = Object.values(TRANSPORT);
