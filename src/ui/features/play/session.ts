// Starts the game's worker, sends it commands, and starts another when the net changes.

import type { Remote } from "comlink";
import type { Breakpoint } from "../../../game/breakpoints.ts";
import type { CarriedCount } from "../../../game/carried-marking.ts";
import type { GameCommand, ViewOptions } from "../../../game/controller.ts";
import { changesBehaviour } from "../../../model/behaviour.ts";
import type { Change } from "../../../model/draft.ts";
import { messageOf, type Problem } from "../../../model/problem.ts";
import {
  currentDraft,
  documentJson,
  guardHistory,
  onDocumentEvent,
} from "../../shared/state/document.ts";
import { currentPrefix, useView } from "../../shared/state/view.ts";
import { dismiss, notify } from "../../shared/widgets/notices.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { GameApi, OrProblems } from "./game.worker.ts";
import { NO_GAME, positionOf, useGame, useGameSettings, useGameStart } from "./store.ts";

const GOES_ON = "game-goes-on";

let client: WorkerClient<GameApi> | undefined;
/** What an untimed game has gone on from since an edit. It outlasts edits that leave the net at fault. */
let carried: readonly CarriedCount[] | undefined;

function isRefusal<T>(answer: OrProblems<T>): answer is { refusal: readonly Problem[] } {
  return typeof answer === "object" && answer !== null && "refusal" in answer;
}

/** Undefined if the call fails, in which case the problems are shown, or if the game has restarted since. */
export async function callGameWorker<T>(
  request: (api: Remote<GameApi>) => Promise<OrProblems<T>>,
): Promise<T | undefined> {
  const own = client;
  const answer = await own
    ?.call(request)
    .catch(
      (error): OrProblems<T> => ({ refusal: [{ severity: "error", message: messageOf(error) }] }),
    );
  if (client !== own || answer === undefined) return undefined;
  if (!isRefusal<T>(answer)) return answer as T;
  useGame.setState({ problems: answer.refusal, playback: undefined });
  return undefined;
}

function selectedNode(): number | undefined {
  const { selection } = useView.getState();
  return selection.size === 1
    ? useGame.getState().nodeOf.get(currentPrefix() + [...selection][0])
    : undefined;
}

export async function sendCommand(command: GameCommand): Promise<void> {
  const viewOptions: ViewOptions = { tint: useGameSettings.getState().tint, node: selectedNode() };
  const gameFrame = await callGameWorker((api) => api.play(command, viewOptions));
  if (!gameFrame) return;
  useGame.setState(({ branch, playback, problems, gameFrame: before }) => ({
    gameFrame: command.kind === "look" ? { ...gameFrame, stop: before?.stop } : gameFrame,
    problems: command.kind === "look" ? problems : gameFrame.problems,
    playback: gameFrame.problems.length > 0 ? undefined : playback,
    branch: branch + Number(["force", "script", "trace"].includes(command.kind)),
  }));
}

export async function goToWindow(window: number, milliseconds: number): Promise<void> {
  const protocol = await callGameWorker((api) => api.stepProtocolTo(window, milliseconds));
  if (protocol) useGame.setState({ protocol });
}

/** Returns why they cannot be set, if so. */
export async function setBreakpoints(
  breakpoints: readonly Breakpoint[],
): Promise<string | undefined> {
  const answer = await client?.call((api) => api.setBreakpoints(breakpoints)).catch(() => null);
  if (answer) return answer.refusal[0].message.replace(/^The experiment/, "The breakpoint");
  const known = useGameSettings.getState().breakpoints;
  useGameSettings.setState({ breakpoints });
  for (const breakpoint of breakpoints) {
    if (breakpoint.kind !== "condition" || known.includes(breakpoint)) continue;
    const warnings = await callGameWorker((api) =>
      api.conditionWarnings(documentJson(), breakpoint.source),
    );
    for (const message of warnings ?? []) notify({ tone: "warning", sticky: true, message });
  }
  return undefined;
}

function stopWorker(): void {
  client?.stop();
  client = undefined;
  useGame.setState(({ branch }) => ({ ...NO_GAME, branch: branch + 1 }));
}

export function restart(): Promise<void> {
  dismiss(GOES_ON);
  carried = undefined;
  return start();
}

/** An untimed game goes on from its present marking. Any other starts again. */
async function followEdit(): Promise<void> {
  if (useGameSettings.getState().kind !== "untimed") return restart();
  if (positionOf(useGame.getState()) > 0) {
    const own = client;
    const markings = await callGameWorker((api) => api.markings());
    // A later edit has seen to it.
    if (client !== own) return;
    carried = markings?.present.tokens.map((each, at) => ({
      ...each,
      initial: markings.initial[at].count,
    }));
    const action = { label: "Restart", run: () => void (client && restart()) };
    notify({ key: GOES_ON, message: "The game goes on from its present marking.", action });
  }
  return start();
}

/** Starts the game that the trace is of, and plays it. */
export async function playTrace(file: File): Promise<void> {
  try {
    const [{ decode }, { eventsIn }] = await Promise.all([
      import("../../../formats/decode.ts"),
      import("../../../game/trace-file.ts"),
    ]);
    const trace = decode(new Uint8Array(await file.arrayBuffer()));
    const [first] = eventsIn(trace);
    if (!first) throw new Error("It holds no events.");
    const before = useGameSettings.getState();
    const rules =
      first.time === undefined
        ? ({ kind: "untimed", priorities: false } as const)
        : ({ kind: "timed", priorities: before.priorities } as const);
    useGameStart.setState({ trace });
    if (rules.kind === before.kind && rules.priorities === before.priorities) await restart();
    else useGameSettings.setState(rules);
  } catch (error) {
    notify({ tone: "error", message: `${file.name} could not be opened. ${messageOf(error)}` });
  }
}

/** A fresh worker, so that nothing of the last game is left, however busy it was. */
async function start(): Promise<void> {
  stopWorker();
  client = new WorkerClient(
    new Worker(new URL("./game.worker.ts", import.meta.url), { type: "module" }),
  );
  const { kind, priorities, protocol, breakpoints } = useGameSettings.getState();
  const { from, script, trace } = useGameStart.getState();
  useGameStart.setState({ from: undefined, script: undefined, trace: undefined });
  const rules = { timed: kind === "timed", priorities, from, marking: trace ?? carried };
  const nodeTable = await callGameWorker((api) =>
    kind === "protocol"
      ? api.startProtocol(documentJson(), protocol)
      : api.start(documentJson(), rules),
  );
  if (!nodeTable) return;
  const nodeOf = new Map(nodeTable.paths.map((path, node) => [path, node]));
  useGame.setState({ nodeTable, nodeOf, isFromPausedRun: from !== undefined });
  if (kind === "protocol") return goToWindow(0, 0);
  await keepBreakpoints(breakpoints);
  await sendCommand(
    script
      ? { kind: "script", firings: script }
      : trace
        ? { kind: "trace", text: trace }
        : { kind: "look" },
  );
  if ((script?.length || trace) && useGame.getState().problems.length === 0)
    useGame.setState({
      playback: { kind: "forward", last: useGame.getState().gameFrame?.furthestEvent },
    });
}

/** Drops the breakpoints that name something that an edit has removed. */
async function keepBreakpoints(breakpoints: readonly Breakpoint[]): Promise<void> {
  if (!(await setBreakpoints(breakpoints))) return;
  useGameSettings.setState({ breakpoints: [] });
  for (const breakpoint of breakpoints) {
    const refusal = await setBreakpoints([...useGameSettings.getState().breakpoints, breakpoint]);
    if (refusal) notify({ tone: "warning", message: `A breakpoint was removed. ${refusal}` });
  }
}

function affectsGame(change: Change, inverse: Change): boolean {
  const touched = [...(change.put ?? []), ...(inverse.put ?? [])];
  const types =
    useGameSettings.getState().kind === "protocol" ? ["experiment", "lp"] : ["experiment"];
  return changesBehaviour(change, inverse) || touched.some(({ type }) => types.includes(type));
}

function allowsUndoRedo(change: Change): boolean {
  const ids = [...(change.put ?? []).map(({ id }) => id), ...(change.remove ?? [])];
  const inverse = { put: ids.flatMap((id) => currentDraft().get(id) ?? []) };
  if (useGameSettings.getState().kind === "untimed") return true;
  if (positionOf(useGame.getState()) === 0 || !affectsGame(change, inverse)) return true;
  notify({
    message: "That would change the net under this game. Go back to its start, or leave Play.",
  });
  return false;
}

/** Keeps a game going on the open document, until the returned function is called. */
export function startGameSession(): () => void {
  const look = (): void => void (useGame.getState().gameFrame && sendCommand({ kind: "look" }));
  const stops = [
    guardHistory(allowsUndoRedo),
    onDocumentEvent((event) => {
      if (event.kind === "opened") void restart();
      else if (affectsGame(event.change, event.inverse)) void followEdit();
    }),
    useGameSettings.subscribe((settings, before) => {
      if (
        (["kind", "priorities", "protocol"] as const).some((key) => settings[key] !== before[key])
      )
        void restart();
      else if (settings.tint !== before.tint) look();
    }),
    useView.subscribe((view, before) => view.selection !== before.selection && look()),
    stopWorker,
  ];
  void restart();
  return () => {
    for (const stop of stops) stop();
  };
}
