import type { Remote } from "comlink";
import type { Breakpoint } from "../../experiment/game/breakpoints.ts";
import type { Lenses, Move } from "../../experiment/game/table.ts";
import { changesBehaviour } from "../../model/behaviour.ts";
import type { Change } from "../../model/draft.ts";
import { messageOf, type Problem } from "../../model/problem.ts";
import { currentDraft, documentJson, guardHistory, onDocumentEvent } from "../state/document.ts";
import { currentPrefix, useView } from "../state/view.ts";
import { WorkerLink } from "../state/worker.ts";
import { notify } from "../widgets/notices.ts";
import type { GameApi, OrProblems } from "./game.worker.ts";
import { NO_GAME, positionOf, useGame, useOpening, useSetup } from "./store.ts";

let link: WorkerLink<GameApi> | undefined;

function isRefusal<T>(answer: OrProblems<T>): answer is { refusal: readonly Problem[] } {
  return typeof answer === "object" && answer !== null && "refusal" in answer;
}

/** Gives undefined if the game is at fault, which is then shown, or if it has been replaced meanwhile. */
export async function ask<T>(
  request: (api: Remote<GameApi>) => Promise<OrProblems<T>>,
): Promise<T | undefined> {
  const own = link;
  const answer = await own
    ?.call(request)
    .catch(
      (error): OrProblems<T> => ({ refusal: [{ severity: "error", message: messageOf(error) }] }),
    );
  if (link !== own || answer === undefined) return undefined;
  if (!isRefusal<T>(answer)) return answer as T;
  useGame.setState({ problems: answer.refusal, motion: undefined });
  return undefined;
}

function selectedNode(): number | undefined {
  const { selection } = useView.getState();
  return selection.size === 1
    ? useGame.getState().nodeOf.get(currentPrefix() + [...selection][0])
    : undefined;
}

export async function makeMove(move: Move): Promise<void> {
  const lenses: Lenses = { tint: useSetup.getState().tint, node: selectedNode() };
  const scene = await ask((api) => api.play(move, lenses));
  if (!scene) return;
  useGame.setState(({ branch, motion, problems, scene: before }) => ({
    scene: move.kind === "look" ? { ...scene, stop: before?.stop } : scene,
    problems: move.kind === "look" ? problems : scene.problems,
    motion: scene.problems.length > 0 ? undefined : motion,
    branch: branch + Number(move.kind === "force" || move.kind === "script"),
  }));
}

export async function goToWindow(window: number, milliseconds: number): Promise<void> {
  const protocol = await ask((api) => api.rehearse(window, milliseconds));
  if (protocol) useGame.setState({ protocol });
}

/** Returns why they cannot be set, if so. */
export async function setBreakpoints(
  breakpoints: readonly Breakpoint[],
): Promise<string | undefined> {
  const answer = await link?.call((api) => api.setBreakpoints(breakpoints)).catch(() => null);
  if (answer) return answer.refusal[0].message.replace(/^The experiment/, "The breakpoint");
  useSetup.setState({ breakpoints });
  return undefined;
}

function abandon(): void {
  link?.stop();
  link = undefined;
  useGame.setState(({ branch }) => ({ ...NO_GAME, branch: branch + 1 }));
}

/** A fresh worker, so that nothing of the last game is left, however busy it was. */
export async function restart(): Promise<void> {
  abandon();
  link = new WorkerLink(
    new Worker(new URL("./game.worker.ts", import.meta.url), { type: "module" }),
  );
  const { kind, priorities, protocol, breakpoints } = useSetup.getState();
  const { from, script } = useOpening.getState();
  useOpening.setState({ from: undefined, script: undefined });
  const rules = { timed: kind === "timed", priorities, from };
  const cast = await ask((api) =>
    kind === "protocol"
      ? api.startRehearsal(documentJson(), protocol)
      : api.start(documentJson(), rules),
  );
  if (!cast) return;
  const nodeOf = new Map(cast.paths.map((path, node) => [path, node]));
  useGame.setState({ cast, nodeOf, isTakenUp: from !== undefined });
  if (kind === "protocol") return goToWindow(0, 0);
  await keepBreakpoints(breakpoints);
  await makeMove(script ? { kind: "script", firings: script } : { kind: "look" });
  if (script?.length) useGame.setState({ motion: { kind: "forward" } });
}

/** An edit may have taken away what one of them names. */
async function keepBreakpoints(breakpoints: readonly Breakpoint[]): Promise<void> {
  if (!(await setBreakpoints(breakpoints))) return;
  useSetup.setState({ breakpoints: [] });
  for (const breakpoint of breakpoints) {
    const refusal = await setBreakpoints([...useSetup.getState().breakpoints, breakpoint]);
    if (refusal) notify({ tone: "warning", message: `A breakpoint was removed. ${refusal}` });
  }
}

function affectsGame(change: Change, inverse: Change): boolean {
  const touched = [...(change.put ?? []), ...(inverse.put ?? [])];
  const types = useSetup.getState().kind === "protocol" ? ["experiment", "lp"] : ["experiment"];
  return changesBehaviour(change, inverse) || touched.some(({ type }) => types.includes(type));
}

function allowsTravel(change: Change): boolean {
  const ids = [...(change.put ?? []).map(({ id }) => id), ...(change.remove ?? [])];
  const inverse = { put: ids.flatMap((id) => currentDraft().get(id) ?? []) };
  if (positionOf(useGame.getState()) === 0 || !affectsGame(change, inverse)) return true;
  notify({
    message: "That would change the net under this game. Go back to its start, or leave Play.",
  });
  return false;
}

/** Keeps a game going on the open document, until the returned function is called. */
export function holdGame(): () => void {
  const look = (): void => void (useGame.getState().scene && makeMove({ kind: "look" }));
  const stops = [
    guardHistory(allowsTravel),
    onDocumentEvent((event) => {
      if (event.kind === "opened" || affectsGame(event.change, event.inverse)) void restart();
    }),
    useSetup.subscribe((setup, before) => {
      if ((["kind", "priorities", "protocol"] as const).some((key) => setup[key] !== before[key]))
        void restart();
      else if (setup.tint !== before.tint) look();
    }),
    useView.subscribe((view, before) => view.selection !== before.selection && look()),
    abandon,
  ];
  void restart();
  return () => {
    for (const stop of stops) stop();
  };
}
