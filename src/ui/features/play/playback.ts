// Play, pause, step, seek and speed of the token game.

import type { Goal } from "../../../game/game.ts";
import { goToWindow, sendCommand } from "./session.ts";
import { isAtEnd, type Playback, positionOf, SPEEDS, useGame, useGameSettings } from "./store.ts";

/** The worker returns a frame this often, so that it is seen to move and can be paused. */
const SLICE_MILLISECONDS = 30;

/** Commands run one at a time, since each starts from the state that the last one left. */
let queue: Promise<void> = Promise.resolve();
let waiting = 0;
let scrubbedTo: number | undefined;
/** The part of the wait for the next event that has passed while playing, from 0 to 1. */
let waitFraction = 0;

function enqueue(task: () => Promise<void>): void {
  waiting++;
  queue = queue.then(task).finally(() => waiting--);
}

function pause(): void {
  useGame.setState({ playback: undefined });
}

function moveBy(steps: number): Promise<void> {
  const state = useGame.getState();
  const position = Math.max(0, positionOf(state) + steps);
  if (state.protocol) return goToWindow(position, SLICE_MILLISECONDS);
  if (!state.gameFrame) return Promise.resolve();
  return sendCommand(
    steps < 0
      ? { kind: "seek", event: position }
      : { kind: "advance", goal: { event: position }, milliseconds: SLICE_MILLISECONDS },
  );
}

export function step(steps: number): void {
  pause();
  enqueue(() => moveBy(steps));
}

/** Of several calls in a row, the last counts. */
export function seek(position: number): void {
  const isQueued = scrubbedTo !== undefined;
  pause();
  scrubbedTo = position;
  if (isQueued) return;
  enqueue(() => {
    const event = scrubbedTo ?? 0;
    scrubbedTo = undefined;
    return useGame.getState().protocol
      ? goToWindow(event, Infinity)
      : sendCommand({ kind: "seek", event });
  });
}

export function forceFiring(mode: number): void {
  pause();
  enqueue(() => sendCommand({ kind: "force", mode }));
}

export function fastForward(goal: Goal): void {
  useGame.setState({ playback: { kind: "fast-forward", goal } });
}

export function togglePlayback(kind: "forward" | "reverse"): void {
  useGame.setState(({ playback }) => ({
    playback: playback && (kind === "forward" || playback.kind === kind) ? undefined : { kind },
  }));
}

export function changeSpeed(by: number): void {
  useGameSettings.setState(({ speed }) => ({
    speed: Math.max(0, Math.min(SPEEDS.length - 1, speed + by)),
  }));
}

/** The clock as it is shown: during slow playback it is interpolated between events. */
export function interpolatedClock(): number {
  const { gameFrame, playback } = useGame.getState();
  if (!gameFrame) return 0;
  const sweeps = playback?.kind === "forward" && gameFrame.nextTime < Infinity;
  return sweeps
    ? gameFrame.clock + (gameFrame.nextTime - gameFrame.clock) * waitFraction
    : gameFrame.clock;
}

async function continuePlayback(playback: Playback, steps: number): Promise<void> {
  if (useGame.getState().playback !== playback) return;
  const last = (playback.kind === "forward" && playback.last) || Infinity;
  if (playback.kind === "fast-forward")
    await sendCommand({ kind: "advance", goal: playback.goal, milliseconds: SLICE_MILLISECONDS });
  else
    await moveBy(
      playback.kind === "forward" ? Math.min(steps, last - positionOf(useGame.getState())) : -steps,
    );
  waitFraction = 0;
  const state = useGame.getState();
  const why = state.gameFrame?.stop?.why;
  const isDone =
    playback.kind === "reverse"
      ? positionOf(state) === 0
      : isAtEnd(state) ||
        positionOf(state) >= last ||
        why === "breakpoint" ||
        (playback.kind === "fast-forward" && why !== "busy");
  if (isDone && state.playback === playback) pause();
}

/** Advances the game on each animation frame while it is playing, until the returned function is called. */
export function startPlaybackLoop(): () => void {
  let frameRequest = 0;
  let stepsDue = 0;
  let before = 0;
  const tick = (now: number): void => {
    const { playback, gameFrame } = useGame.getState();
    if (!playback) return;
    frameRequest = requestAnimationFrame(tick);
    const speed = SPEEDS[useGameSettings.getState().speed];
    // What a slow frame or a hidden tab has missed is not made up for.
    stepsDue = Math.min(stepsDue + (speed * Math.max(1, now - before)) / 1000, 1 + speed / 10);
    before = now;
    if (waiting > 0) return;
    waitFraction = Math.min(1, stepsDue);
    if (stepsDue < 1 && playback.kind !== "fast-forward") return;
    const fullReverse = Math.ceil((gameFrame?.furthestEvent ?? Infinity) / 100);
    const steps =
      stepsDue === Infinity && playback.kind === "reverse" ? fullReverse : Math.floor(stepsDue);
    stepsDue = stepsDue % 1 || 0;
    enqueue(() => continuePlayback(playback, steps));
  };
  const stop = useGame.subscribe(({ playback }, earlier) => {
    if (playback === earlier.playback) return;
    cancelAnimationFrame(frameRequest);
    [stepsDue, waitFraction, before] = [1, 0, performance.now()];
    frameRequest = requestAnimationFrame(tick);
  });
  return () => {
    stop();
    cancelAnimationFrame(frameRequest);
  };
}
