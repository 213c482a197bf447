import { create } from "zustand";
import type { Breakpoint } from "../../experiment/game/breakpoints.ts";
import type { Cast } from "../../experiment/game/cast.ts";
import type { Goal } from "../../experiment/game/game.ts";
import type { ProtocolScene, WatchedProtocol } from "../../experiment/game/rehearsal.ts";
import type { Scene, Tint } from "../../experiment/game/table.ts";
import type { Standstill } from "../../experiment/progress.ts";
import type { Problem } from "../../model/problem.ts";
import type { Id, Path } from "../../model/types.ts";

export type GameKind = "untimed" | "timed" | "protocol";

/** Events, or windows, per second. */
export const SPEEDS = [0.25, 0.5, 1, 2, 4, 10, 30, 100, 300, 1000, 10_000, Infinity];

/** What the user has set. It outlasts a game. */
interface Setup {
  readonly kind: GameKind;
  readonly priorities: boolean;
  readonly protocol: WatchedProtocol;
  /** An index into `SPEEDS`. */
  readonly speed: number;
  readonly tint: Tint | undefined;
  readonly breakpoints: readonly Breakpoint[];
}

export const useSetup = create<Setup>(() => ({
  kind: "timed",
  priorities: true,
  protocol: "window",
  speed: 2,
  tint: undefined,
  breakpoints: [],
}));

/** How the next game begins, if not plainly from the initial marking. */
export const useOpening = create<{
  readonly from?: Standstill;
  readonly script?: readonly { transition: Path; mode: Id }[];
}>(() => ({}));

/** `dash` goes to a goal at full speed. */
export type Motion =
  { readonly kind: "forward" | "reverse" } | { readonly kind: "dash"; readonly goal: Goal };

export interface GameState {
  readonly cast: Cast | undefined;
  readonly nodeOf: ReadonlyMap<Path, number>;
  readonly scene: Scene | undefined;
  readonly protocol: ProtocolScene | undefined;
  readonly motion: Motion | undefined;
  /** Why the game could not start, or go on. */
  readonly problems: readonly Problem[];
  /** Counts the forced firings and restarts, after each of which the trace is another. */
  readonly branch: number;
  /** The game has taken up a paused run. */
  readonly isTakenUp: boolean;
}

export const NO_GAME: Omit<GameState, "branch"> = {
  cast: undefined,
  nodeOf: new Map(),
  scene: undefined,
  protocol: undefined,
  motion: undefined,
  problems: [],
  isTakenUp: false,
};

export const useGame = create<GameState>(() => ({ ...NO_GAME, branch: 0 }));

/** Events so far, or windows. */
export function positionOf({ scene, protocol }: GameState): number {
  return scene?.event ?? protocol?.windows.at(-1)?.number ?? 0;
}

export function isAtEnd({ scene, protocol }: GameState): boolean {
  return scene ? scene.nextTime === Infinity : (protocol?.isOver ?? true);
}
