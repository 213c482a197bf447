import { type ReactElement, useEffect, useState } from "react";
import type { GameFrame } from "../../../game/controller.ts";
import type { ModeStatus } from "../../../game/enabling.ts";
import type { Job } from "../../../game/event-list.ts";
import type { NodeTable } from "../../../game/node-table.ts";
import { findColour } from "../../../model/colours/of-draft.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { clockText } from "./clockText.ts";
import { modeStatusesAt } from "./fireTool.ts";
import { NodeName, revealNode } from "./NodeName.tsx";
import { ProtocolView } from "./ProtocolView.tsx";
import { forceFiring } from "./playback.ts";
import { useGame, useGameSettings } from "./store.ts";
import { Trace } from "./Trace.tsx";

const READY_SHOWN = 30;
/** Nobody reads a table that changes faster. */
const REFRESH_MILLISECONDS = 250;

/** The game's frame, updated only a few times a second during playback. */
function useThrottledFrame(): GameFrame | undefined {
  const [gameFrame, setGameFrame] = useState(useGame.getState().gameFrame);
  useEffect(() => {
    let shownAt = 0;
    setGameFrame(useGame.getState().gameFrame);
    return useGame.subscribe((state) => {
      if (state.playback && performance.now() - shownAt < REFRESH_MILLISECONDS) return;
      shownAt = performance.now();
      setGameFrame(state.gameFrame);
    });
  }, []);
  return gameFrame;
}

export function PlayDrawer(): ReactElement {
  const gameFrame = useThrottledFrame();
  const nodeTable = useGame((state) => state.nodeTable);
  const protocol = useGame((state) => state.protocol);
  const problems = useGame((state) => state.problems);
  const isTimed = useGameSettings((settings) => settings.kind === "timed");
  return (
    <div className="play-drawer">
      {problems.length > 0 && (
        <div className="play-column stack padded" role="alert">
          <strong>The game {nodeTable ? "cannot go on" : "cannot start"}.</strong>
          <ProblemList problems={problems} onPick={jumpTo} />
        </div>
      )}
      {protocol && <ProtocolView gameFrame={protocol} />}
      {nodeTable && gameFrame && (
        <>
          {isTimed ? <EventList gameFrame={gameFrame} /> : <Enabled gameFrame={gameFrame} />}
          {isTimed && nodeTable.queues.length > 0 && (
            <Queues gameFrame={gameFrame} nodeTable={nodeTable} />
          )}
          <Trace event={gameFrame.event} extent={gameFrame.furthestEvent} />
        </>
      )}
    </div>
  );
}

function Enabled({ gameFrame }: { readonly gameFrame: GameFrame }): ReactElement {
  const [found, setFound] = useState<readonly (ModeStatus & { node: number })[]>([]);
  useEffect(() => {
    const each = gameFrame.ready
      .slice(0, READY_SHOWN)
      .map(async (node) => (await modeStatusesAt(node)).map((status) => ({ ...status, node })));
    void Promise.all(each).then((all) =>
      setFound(all.flat().filter(({ obstacles }) => obstacles.length === 0)),
    );
  }, [gameFrame]);
  return (
    <section className="play-column" aria-label="Enabled transitions">
      <header>
        <h3>Enabled</h3>
        <span className="remark">Click one here or on the net to fire it.</span>
      </header>
      <div className="play-scroller chips">
        {found.map(({ mode, node, name }) => (
          <Button key={mode} onClick={() => forceFiring(mode)}>
            <NodeName node={node} detail={name} />
          </Button>
        ))}
        {gameFrame.ready.length > READY_SHOWN && (
          <span className="remark">and {gameFrame.ready.length - READY_SHOWN} more</span>
        )}
        {gameFrame.ready.length === 0 && (
          <p className="remark">None: this marking is a deadlock.</p>
        )}
      </div>
    </section>
  );
}

function EventList({ gameFrame }: { readonly gameFrame: GameFrame }): ReactElement {
  const { eventList, eventListLength, ready, clock, queues } = gameFrame;
  const scheduled = new Set(
    gameFrame.underWay.flatMap(({ node, action }) => (action === "fires" ? node : [])),
  );
  const atOnce = ready.filter((node) => !scheduled.has(node)).slice(0, READY_SHOWN);
  const now = [
    ...atOnce.map((node) => ({ node, time: clock, detail: "", action: "is ready" })),
    ...queues.flatMap(({ isUnscheduled, served, waiting }) =>
      isUnscheduled
        ? { ...(served[0] ?? waiting[0]), time: clock, action: "schedules its next job" }
        : [],
    ),
  ];
  const lines = [...now, ...eventList.slice(0, 40)];
  const counts = [
    now.length > 0 && `${now.length} now`,
    (eventListLength > 0 || now.length === 0) &&
      `${eventListLength.toLocaleString("en")} scheduled`,
  ];
  return (
    <section className="play-column" aria-label="Event list">
      <header>
        <h3>Event list</h3>
        <span className="remark">{counts.filter(Boolean).join(", ")}</span>
      </header>
      <div className="play-scroller">
        <table className="play-table" aria-label="Event list">
          <tbody>
            {lines.map(({ node, time, detail, action }, at) => (
              <tr key={at}>
                <td className="number">{at < now.length ? "now" : clockText(time)}</td>
                <td className="wide">
                  <button type="button" title="Show on the canvas" onClick={() => revealNode(node)}>
                    <NodeName node={node} detail={detail} />{" "}
                    <span className="event-action">{action}</span>
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

function Queues({
  gameFrame,
  nodeTable,
}: {
  readonly gameFrame: GameFrame;
  readonly nodeTable: NodeTable;
}): ReactElement {
  const dots = (jobs: readonly Job[], count: number, label: string): ReactElement => (
    <span className={`jobs ${label.replace(" ", "-")}`} role="img" aria-label={`${count} ${label}`}>
      {jobs.slice(0, 10).map(({ node, detail, colour = -1 }, at) => (
        <i
          key={at}
          title={`${nodeTable.names[node]} ${detail}`}
          style={{ background: findColour(currentDraft(), nodeTable.colours[colour])?.tint }}
        />
      ))}
      {count > 10 && <small>{count.toLocaleString("en")}</small>}
    </span>
  );
  return (
    <section className="play-column" aria-label="Queues">
      <header>
        <h3>Queues</h3>
        <span className="remark">waiting, then in service</span>
      </header>
      <div className="play-scroller">
        {gameFrame.queues.length === 0 && <p className="remark">All are empty.</p>}
        <table className="play-table" aria-label="Queues">
          <tbody>
            {gameFrame.queues.map(({ queue, waiting, waitingCount, served, servedCount }) => (
              <tr key={queue}>
                <th scope="row" className="wide">
                  {nodeTable.queues[queue].name} <small>{nodeTable.queues[queue].discipline}</small>
                </th>
                <td>{dots(waiting, waitingCount, "waiting")}</td>
                <td>{dots(served, servedCount, "in service")}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
