import type { Goal } from "../../experiment/game/game.ts";
import { goToWindow, makeMove } from "./session.ts";
import { isAtEnd, type Motion, positionOf, SPEEDS, useGame, useSetup } from "./store.ts";

/** The game hands back control this often, so that it is seen to move and can be paused. */
const SLICE_MILLISECONDS = 30;

/** Moves wait for each other, since each starts from where the last has left the game. */
let queue: Promise<void> = Promise.resolve();
let waiting = 0;
let scrubbedTo: number | undefined;
/** The part of the wait for the next event that has passed while playing, from 0 to 1. */
let beat = 0;

function inTurn(move: () => Promise<void>): void {
  waiting++;
  queue = queue.then(move).finally(() => waiting--);
}

function pause(): void {
  useGame.setState({ motion: undefined });
}

function moveBy(steps: number): Promise<void> {
  const state = useGame.getState();
  const position = Math.max(0, positionOf(state) + steps);
  if (state.protocol) return goToWindow(position, SLICE_MILLISECONDS);
  if (!state.scene) return Promise.resolve();
  return makeMove(
    steps < 0
      ? { kind: "seek", event: position }
      : { kind: "advance", goal: { event: position }, milliseconds: SLICE_MILLISECONDS },
  );
}

export function step(steps: number): void {
  pause();
  inTurn(() => moveBy(steps));
}

/** Of several calls in a row, the last counts. */
export function seek(position: number): void {
  const isQueued = scrubbedTo !== undefined;
  pause();
  scrubbedTo = position;
  if (isQueued) return;
  inTurn(() => {
    const event = scrubbedTo ?? 0;
    scrubbedTo = undefined;
    return useGame.getState().protocol
      ? goToWindow(event, Infinity)
      : makeMove({ kind: "seek", event });
  });
}

export function force(mode: number): void {
  pause();
  inTurn(() => makeMove({ kind: "force", mode }));
}

export function dash(goal: Goal): void {
  useGame.setState({ motion: { kind: "dash", goal } });
}

export function toggle(kind: "forward" | "reverse"): void {
  useGame.setState(({ motion }) => ({
    motion: motion && (kind === "forward" || motion.kind === kind) ? undefined : { kind },
  }));
}

export function changeSpeed(by: number): void {
  useSetup.setState(({ speed }) => ({
    speed: Math.max(0, Math.min(SPEEDS.length - 1, speed + by)),
  }));
}

/** The clock as it is shown: while the game plays slowly, it sweeps from one event to the next. */
export function sweptClock(): number {
  const { scene, motion } = useGame.getState();
  if (!scene) return 0;
  const sweeps = motion?.kind === "forward" && scene.nextTime < Infinity;
  return sweeps ? scene.clock + (scene.nextTime - scene.clock) * beat : scene.clock;
}

async function carryOn(motion: Motion, steps: number): Promise<void> {
  if (useGame.getState().motion !== motion) return;
  if (motion.kind === "dash")
    await makeMove({ kind: "advance", goal: motion.goal, milliseconds: SLICE_MILLISECONDS });
  else await moveBy(motion.kind === "forward" ? steps : -steps);
  beat = 0;
  const state = useGame.getState();
  const why = state.scene?.stop?.why;
  const isDone =
    motion.kind === "reverse"
      ? positionOf(state) === 0
      : isAtEnd(state) || why === "breakpoint" || (motion.kind === "dash" && why !== "busy");
  if (isDone && state.motion === motion) pause();
}

/** Turns the game's motion into moves, a frame at a time, until the returned function is called. */
export function drive(): () => void {
  let frame = 0;
  let owed = 0;
  let before = 0;
  const tick = (now: number): void => {
    const { motion, scene } = useGame.getState();
    if (!motion) return;
    frame = requestAnimationFrame(tick);
    const speed = SPEEDS[useSetup.getState().speed];
    // What a slow frame or a hidden tab has missed is not made up for.
    owed = Math.min(owed + (speed * Math.max(1, now - before)) / 1000, 1 + speed / 10);
    before = now;
    if (waiting > 0) return;
    beat = Math.min(1, owed);
    if (owed < 1 && motion.kind !== "dash") return;
    const fullReverse = Math.ceil((scene?.extent ?? Infinity) / 100);
    const steps = owed === Infinity && motion.kind === "reverse" ? fullReverse : Math.floor(owed);
    owed = owed % 1 || 0;
    inTurn(() => carryOn(motion, steps));
  };
  const stop = useGame.subscribe(({ motion }, earlier) => {
    if (motion === earlier.motion) return;
    cancelAnimationFrame(frame);
    [owed, beat, before] = [1, 0, performance.now()];
    frame = requestAnimationFrame(tick);
  });
  return () => {
    stop();
    cancelAnimationFrame(frame);
  };
}
