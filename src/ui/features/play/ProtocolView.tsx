import type { ReactElement } from "react";
import type { ProtocolFrame, Signal, WindowView } from "../../../game/protocol/frame.ts";
import { processorName } from "../../../model/processors.ts";
import { counted } from "../../shared/widgets/format.ts";
import { ProcessorLabel } from "../../shared/widgets/ProcessorLabel.tsx";
import { clockText } from "./clockText.ts";
import { NodeName } from "./NodeName.tsx";
import { ProcessorTimeline } from "./ProcessorTimeline.tsx";

function titleOf({ protocol }: ProtocolFrame, last: WindowView | undefined): string {
  const isWindowed = protocol === "window" || protocol === "time-step";
  if (!last) return `Before the first ${isWindowed ? "window" : "turn"}`;
  const { start, edge, wasStuck } = last;
  const number = last.number.toLocaleString("en");
  // Without lookahead a window holds a few rounds of one moment.
  const closes = protocol === "window" && edge.round > 0 ? "]" : ")";
  if (isWindowed) return `Window ${number}: [${clockText(start)}, ${clockText(edge.time)}${closes}`;
  if (protocol !== "null-message") return `Turn ${number}: GVT ${clockText(edge.time)}`;
  return wasStuck
    ? `Turn ${number}: deadlock, recovered at ${clockText(edge.time)}`
    : `Turn ${number}`;
}

const SIGNAL_NOUNS: Record<Signal["kind"], string> = {
  null: "null",
  anti: "anti-message",
  request: "conflict message",
  answer: "conflict message",
  grabbed: "conflict message",
  rollback: "rollback",
};

/** Such as "2 token messages, 3 nulls". */
function trafficText({ messageCount, signals }: WindowView): string {
  const nouns = signals.map(({ kind }) => SIGNAL_NOUNS[kind]);
  const others = [...new Set(nouns)].map((noun) =>
    counted(nouns.filter((each) => each === noun).length, noun),
  );
  const tokens = messageCount > 0 ? [counted(messageCount, "token message")] : [];
  return [...tokens, ...others].join(", ") || "No messages";
}

function signalText(
  { kind, from, to, sent, time }: Signal,
  { numbers }: ProtocolFrame,
): [string, string] {
  const [sender, receiver] = [from, to].map((at) => processorName(...numbers[at]));
  if (kind === "rollback")
    return [`${sender} rolls back`, `from ${clockText(sent)} to ${clockText(time)}`];
  const what = {
    null: "null, no earlier than",
    anti: "anti-message for",
    request: "request at",
    answer: "answer at",
    grabbed: "grabbed at",
  };
  return [`${sender} → ${receiver}`, `${what[kind]} ${clockText(time)}`];
}

export function ProtocolView({ gameFrame }: { readonly gameFrame: ProtocolFrame }): ReactElement {
  const { lps, lpCount, names, numbers, windows } = gameFrame;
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
                    {name}{" "}
                    <small>
                      <ProcessorLabel numbers={numbers[processor]} />
                    </small>
                  </th>
                  <td className="number">{clockText(clock)}</td>
                  <td className={bound === least && bound < Infinity ? "number least" : "number"}>
                    {clockText(bound)}
                  </td>
                  <td className="wide">
                    {events.map(({ node, action, time }, at) => (
                      <span key={at} className="listed">
                        {clockText(time)}:{" "}
                        {action === "sends" && <span className="event-action">tokens from </span>}
                        <NodeName node={node} />{" "}
                        {action !== "sends" && <span className="event-action">{action}</span>}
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
          <table className="play-table messages" aria-label="Messages">
            <tbody>
              {last?.signals
                .slice(0, 40)
                .map((signal) => signalText(signal, gameFrame))
                .map(([who, what], at) => (
                  <tr key={at} className="signal">
                    <th scope="row" className="wide">
                      {who}
                    </th>
                    <td className="number" colSpan={2}>
                      {what}
                    </td>
                  </tr>
                ))}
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
      <section className="play-column windows" aria-label="Windows">
        <header>
          <h3 role="status" aria-label="Window">
            {titleOf(gameFrame, last)}
          </h3>
          <span className="remark">{last ? trafficText(last) : "Step forward to run it."}</span>
        </header>
        <ProcessorTimeline gameFrame={gameFrame} />
      </section>
    </>
  );
}
