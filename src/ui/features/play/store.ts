// The token game's settings and its current state.

import { create } from "zustand";
import type { PausedRun } from "../../../experiment/replications/watcher.ts";
import type { Breakpoint } from "../../../game/breakpoints.ts";
import type { GameFrame, Tint } from "../../../game/controller.ts";
import type { Goal } from "../../../game/game.ts";
import type { NodeTable } from "../../../game/node-table.ts";
import type { ProtocolFrame, WatchedProtocol } from "../../../game/protocol/frame.ts";
import type { Problem } from "../../../model/problem.ts";
import type { Id, Path } from "../../../model/types.ts";

export const GAME_KINDS = ["untimed", "timed", "protocol"] as const;
export type GameKind = (typeof GAME_KINDS)[number];

/** Events, or windows, per second. */
export const SPEEDS = [0.25, 0.5, 1, 2, 4, 10, 30, 100, 300, 1000, 10_000, Infinity];

/** The user's settings, which are kept across restarts. */
interface GameSettings {
  readonly kind: GameKind;
  readonly priorities: boolean;
  readonly protocol: WatchedProtocol;
  /** An index into `SPEEDS`. */
  readonly speed: number;
  readonly tint: Tint | undefined;
  readonly breakpoints: readonly Breakpoint[];
}

export const useGameSettings = create<GameSettings>(() => ({
  kind: "timed",
  priorities: true,
  protocol: "window",
  speed: 2,
  tint: undefined,
  breakpoints: [],
}));

/** How the next game begins, if not plainly from the initial marking. */
export const useGameStart = create<{
  readonly from?: PausedRun;
  /** The text of an exported trace. */
  readonly trace?: string;
  readonly script?: readonly { transition: Path; mode: Id }[];
}>(() => ({}));

/** `last` is the event at which a replay stops. `fast-forward` goes to a goal at full speed. */
export type Playback =
  | { readonly kind: "forward" | "reverse"; readonly last?: number }
  | { readonly kind: "fast-forward"; readonly goal: Goal };

export interface GameState {
  readonly nodeTable: NodeTable | undefined;
  readonly nodeOf: ReadonlyMap<Path, number>;
  readonly gameFrame: GameFrame | undefined;
  readonly protocol: ProtocolFrame | undefined;
  readonly playback: Playback | undefined;
  /** Why the game could not start, or go on. */
  readonly problems: readonly Problem[];
  /** Counts the forced firings and restarts, each of which invalidates the trace. */
  readonly branch: number;
  /** The game started from a paused run. */
  readonly isFromPausedRun: boolean;
}

export const NO_GAME: Omit<GameState, "branch"> = {
  nodeTable: undefined,
  nodeOf: new Map(),
  gameFrame: undefined,
  protocol: undefined,
  playback: undefined,
  problems: [],
  isFromPausedRun: false,
};

export const useGame = create<GameState>(() => ({ ...NO_GAME, branch: 0 }));

/** Events so far, or windows. */
export function positionOf({ gameFrame, protocol }: GameState): number {
  return gameFrame?.event ?? protocol?.windows.at(-1)?.number ?? 0;
}

export function isAtEnd({ gameFrame, protocol }: GameState): boolean {
  return gameFrame ? gameFrame.nextTime === Infinity : (protocol?.isOver ?? true);
}
