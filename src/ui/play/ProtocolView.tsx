import type { ReactElement } from "react";
import type { ProtocolScene, WindowView } from "../../experiment/game/rehearsal.ts";
import { counted } from "../widgets/wording.ts";
import { NodeName } from "./NodeName.tsx";
import { clockText } from "./PlayBar.tsx";
import { ProcessorTimeline } from "./ProcessorTimeline.tsx";

function windowText({ start, edge }: WindowView): string {
  // Without lookahead a window holds a few rounds of one moment.
  return `[${clockText(start)}, ${clockText(edge.time)}${edge.round > 0 ? "]" : ")"}`;
}

export function ProtocolView({ scene }: { readonly scene: ProtocolScene }): ReactElement {
  const { lps, lpCount, names, windows } = scene;
  const last = windows.at(-1);
  const least = Math.min(...lps.map(({ bound }) => bound));
  return (
    <>
      <section className="play-column" aria-label="Logical processes">
        <div className="play-scroller">
          <table className="play-table headed" aria-label="Logical processes">
            <thead>
              <tr>
                <th scope="col">LP</th>
                <th scope="col" className="number">
                  Clock
                </th>
                <th
                  scope="col"
                  className="number"
                  title="Nothing that it sends to another processor arrives before this"
                >
                  Bound
                </th>
                <th scope="col" className="wide">
                  Event list
                </th>
              </tr>
            </thead>
            <tbody>
              {lps.map(({ name, processor, clock, bound, events, eventCount }, lp) => (
                <tr key={lp}>
                  <th scope="row">
                    <i
                      className="swatch"
                      style={{ background: `var(--series-${(processor % 8) + 1})` }}
                    />
                    {name} <small>P{processor + 1}</small>
                  </th>
                  <td className="number">{clockText(clock)}</td>
                  <td className={bound === least && bound < Infinity ? "number least" : "number"}>
                    {clockText(bound)}
                  </td>
                  <td className="wide">
                    {events.map(({ node, deed, time }, at) => (
                      <span key={at} className="listed">
                        {clockText(time)}:{" "}
                        {deed === "sends" && <span className="deed">tokens from </span>}
                        <NodeName node={node} />{" "}
                        {deed !== "sends" && <span className="deed">{deed}</span>}
                      </span>
                    ))}
                    {eventCount > events.length && (
                      <small>and {eventCount - events.length} more</small>
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
          {lpCount > lps.length && (
            <p className="remark">
              These are {lps.length} of {counted(lpCount, "LP")}.
            </p>
          )}
        </div>
      </section>
      <section className="play-column" aria-label="Windows">
        <header>
          <h3 role="status" aria-label="Window">
            {last
              ? `Window ${last.number.toLocaleString("en")}: ${windowText(last)}`
              : "Before the first window"}
          </h3>
          <span className="remark">
            {last ? counted(last.messageCount, "message") : "Step forward to run it."}
          </span>
        </header>
        <div className="play-scroller">
          <ProcessorTimeline scene={scene} />
          <table className="play-table" aria-label="Messages">
            <tbody>
              {last?.messages.slice(0, 40).map(({ from, to, node, sent, arrives }, at) => (
                <tr key={at}>
                  <th scope="row" className="wide">
                    {names[from]} → {names[to]}{" "}
                    <small>
                      <NodeName node={node} />
                    </small>
                  </th>
                  <td className="number">sent {clockText(sent)}</td>
                  <td className="number">arrives {clockText(arrives)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </section>
    </>
  );
}
