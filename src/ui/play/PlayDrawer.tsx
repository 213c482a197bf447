import { type ReactElement, useEffect, useState } from "react";
import type { Job } from "../../experiment/game/agenda.ts";
import type { Cast } from "../../experiment/game/cast.ts";
import type { Prospect } from "../../experiment/game/reasons.ts";
import type { Scene } from "../../experiment/game/table.ts";
import { jumpTo } from "../problems/jump.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { currentDraft } from "../state/document.ts";
import { Button } from "../widgets/Button.tsx";
import { NodeName, revealNode } from "./NodeName.tsx";
import { clockText } from "./PlayBar.tsx";
import { ProtocolView } from "./ProtocolView.tsx";
import { useGame, useSetup } from "./store.ts";
import { Trace } from "./Trace.tsx";
import { prospectsAt } from "./tool.ts";
import { force } from "./transport.ts";

const READY_SHOWN = 30;
/** Nobody reads a table that changes faster. */
const REFRESH_MILLISECONDS = 250;

/** The scene, but only a few times a second while the game is in motion. */
function useCalmScene(): Scene | undefined {
  const [scene, setScene] = useState(useGame.getState().scene);
  useEffect(() => {
    let shownAt = 0;
    setScene(useGame.getState().scene);
    return useGame.subscribe((state) => {
      if (state.motion && performance.now() - shownAt < REFRESH_MILLISECONDS) return;
      shownAt = performance.now();
      setScene(state.scene);
    });
  }, []);
  return scene;
}

export function PlayDrawer(): ReactElement {
  const scene = useCalmScene();
  const cast = useGame((state) => state.cast);
  const protocol = useGame((state) => state.protocol);
  const problems = useGame((state) => state.problems);
  const isTimed = useSetup((setup) => setup.kind === "timed");
  return (
    <div className="play-drawer">
      {problems.length > 0 && (
        <div className="play-column stack padded" role="alert">
          <strong>The game {cast ? "cannot go on" : "cannot start"}.</strong>
          <ProblemList problems={problems} onPick={jumpTo} />
        </div>
      )}
      {protocol && <ProtocolView scene={protocol} />}
      {cast && scene && (
        <>
          {isTimed ? <EventList scene={scene} /> : <Enabled scene={scene} />}
          {isTimed && cast.queues.length > 0 && <Queues scene={scene} cast={cast} />}
          <Trace event={scene.event} extent={scene.extent} />
        </>
      )}
    </div>
  );
}

function Enabled({ scene }: { readonly scene: Scene }): ReactElement {
  const [found, setFound] = useState<readonly (Prospect & { node: number })[]>([]);
  useEffect(() => {
    const each = scene.ready
      .slice(0, READY_SHOWN)
      .map(async (node) => (await prospectsAt(node)).map((prospect) => ({ ...prospect, node })));
    void Promise.all(each).then((all) =>
      setFound(all.flat().filter(({ obstacles }) => obstacles.length === 0)),
    );
  }, [scene]);
  return (
    <section className="play-column" aria-label="Enabled transitions">
      <header>
        <h3>Enabled</h3>
        <span className="remark">Click one here or on the net to fire it.</span>
      </header>
      <div className="play-scroller chips">
        {found.map(({ mode, node, name }) => (
          <Button key={mode} onClick={() => force(mode)}>
            <NodeName node={node} detail={name} />
          </Button>
        ))}
        {scene.ready.length > READY_SHOWN && (
          <span className="remark">and {scene.ready.length - READY_SHOWN} more</span>
        )}
        {scene.ready.length === 0 && <p className="remark">None: this marking is a deadlock.</p>}
      </div>
    </section>
  );
}

function EventList({ scene }: { readonly scene: Scene }): ReactElement {
  const { agenda, agendaLength, ready, clock } = scene;
  const scheduled = new Set(
    scene.underWay.flatMap(({ node, deed }) => (deed === "fires" ? node : [])),
  );
  const atOnce = ready.filter((node) => !scheduled.has(node)).slice(0, READY_SHOWN);
  const lines = [
    ...atOnce.map((node) => ({ node, time: clock, detail: "", deed: "is ready" })),
    ...agenda.slice(0, 40),
  ];
  return (
    <section className="play-column" aria-label="Event list">
      <header>
        <h3>Event list</h3>
        <span className="remark">{agendaLength.toLocaleString("en")} scheduled</span>
      </header>
      <div className="play-scroller">
        <table className="play-table" aria-label="Event list">
          <tbody>
            {lines.map(({ node, time, detail, deed }, at) => (
              <tr key={at}>
                <td className="number">{at < atOnce.length ? "now" : clockText(time)}</td>
                <td className="wide">
                  <button type="button" title="Show on the canvas" onClick={() => revealNode(node)}>
                    <NodeName node={node} detail={detail} /> <span className="deed">{deed}</span>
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

function Queues({ scene, cast }: { readonly scene: Scene; readonly cast: Cast }): ReactElement {
  const dots = (jobs: readonly Job[], count: number, label: string): ReactElement => (
    <span className={`jobs ${label.replace(" ", "-")}`} role="img" aria-label={`${count} ${label}`}>
      {jobs.slice(0, 10).map(({ node, detail, colour = -1 }, at) => (
        <i
          key={at}
          title={`${cast.names[node]} ${detail}`}
          style={{ background: currentDraft().find("colour", cast.colours[colour])?.tint }}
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
        {scene.queues.length === 0 && <p className="remark">All are empty.</p>}
        <table className="play-table" aria-label="Queues">
          <tbody>
            {scene.queues.map(({ queue, waiting, waitingCount, served, servedCount }) => (
              <tr key={queue}>
                <th scope="row" className="wide">
                  {cast.queues[queue].name} <small>{cast.queues[queue].discipline}</small>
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
