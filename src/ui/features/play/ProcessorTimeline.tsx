import type { ReactElement } from "react";
import type { ProtocolFrame, Signal } from "../../../game/protocol/frame.ts";
import { formatNumber } from "../../../stats/format.ts";
import { ProcessorLabel, processorCssColour } from "../../shared/widgets/ProcessorLabel.tsx";
import "./timeline.css";

/** In per cent of the width. */
const [LEFT, RIGHT] = [1, 97];
const LEAST_LABEL_GAP = 11;
const MOST_MARKS = 60;

const SIGNAL_MARKS: Record<Signal["kind"], string> = {
  null: "null",
  request: "conflict",
  answer: "conflict",
  grabbed: "conflict",
  anti: "anti-message",
  rollback: "rollback",
};

/** The marks that the protocol can make, each by its name, which is also its class. */
function legendOf({ protocol, windows }: ProtocolFrame): string[] {
  const hasConflict = windows.some(({ signals }) => signals.some(({ kind }) => kind === "request"));
  if (protocol === "window" || protocol === "time-step") return ["tokens", "window"];
  if (protocol === "null-message") return ["tokens", "null", ...(hasConflict ? ["conflict"] : [])];
  return [
    "tokens",
    "anti-message",
    "rollback",
    "GVT",
    ...(protocol === "adaptive" ? ["forecast"] : []),
  ];
}

/** A line per processor, with its events, the edges of the windows and the messages between. */
export function ProcessorTimeline({
  gameFrame,
}: {
  readonly gameFrame: ProtocolFrame;
}): ReactElement {
  const { windows, numbers, processorOf, forecasts } = gameFrame;
  const start = windows.at(0)?.start ?? 0;
  const edge = windows.at(-1)?.edge.time ?? 0;
  const furthest = Math.max(
    edge,
    ...forecasts.map(({ time }) => time),
    ...windows.flatMap(({ eventTimes }) => eventTimes.map((own) => own.at(-1) ?? 0)),
  );
  const end = furthest + (furthest - start || 1) / Math.max(1, windows.length);
  const share = (time: number): number =>
    LEFT + ((RIGHT - LEFT) * (Math.max(start, Math.min(time, end)) - start)) / (end - start);
  const x = (time: number): string => `${share(time)}%`;
  const y = (processor: number, offset = 0): string =>
    `${(100 * (processor + 0.5 + offset)) / numbers.length}%`;

  let labelledAt = -Infinity;
  const labelled = windows.filter(({ edge: { time } }) => {
    const hasRoom = share(time) - labelledAt >= LEAST_LABEL_GAP;
    if (hasRoom) labelledAt = share(time);
    return hasRoom;
  });

  return (
    <figure className="processor-timeline" aria-label="Timeline of the processors">
      <div className="lanes">
        {numbers.map((own) => (
          <ProcessorLabel key={own[0]} numbers={own} />
        ))}
      </div>
      <svg aria-hidden>
        {windows.slice(-1).map((last) => (
          <rect
            key={last.number}
            className="present"
            x={x(last.start)}
            width={`${share(edge) - share(last.start)}%`}
            height="100%"
          />
        ))}
        {numbers.map((own, processor) => (
          <line key={own[0]} className="lane" x2="100%" y1={y(processor)} y2={y(processor)} />
        ))}
        {labelled.map(({ number, edge: { time } }) => (
          <text key={number} x={x(time)} y="100%" dy={12} textAnchor="middle">
            {formatNumber(time, 4)}
          </text>
        ))}
        {forecasts.map(({ from, to, time, deviation }) => (
          <g key={`${from} ${to}`} className="forecast">
            <line
              x1={x(time - deviation)}
              x2={x(time + deviation)}
              y1={y(to, -0.2)}
              y2={y(to, -0.2)}
            />
            <line x1={x(time)} x2={x(time)} y1={y(to, -0.32)} y2={y(to)} />
          </g>
        ))}
        {windows.map(({ number, edge: { time }, eventTimes, messages, signals }) => (
          <g key={number}>
            <line className="window" x1={x(time)} x2={x(time)} y2="100%" />
            {[...messages.entries()].map(([at, { from, to, sent, arrives }]) => (
              <line
                key={at}
                className="tokens"
                x1={x(sent)}
                y1={y(processorOf[from])}
                x2={x(arrives)}
                y2={y(processorOf[to])}
              />
            ))}
            {[...signals.slice(0, MOST_MARKS).entries()].map(
              ([index, { kind, from, to, sent, time: at }]) => (
                <line
                  key={`signal ${index}`}
                  className={SIGNAL_MARKS[kind]}
                  x1={x(sent)}
                  y1={y(from)}
                  x2={x(at)}
                  y2={y(to)}
                />
              ),
            )}
            {numbers.flatMap(([own], processor) =>
              [...new Set(eventTimes[processor])]
                .slice(0, MOST_MARKS)
                .map((at) => (
                  <circle
                    key={`${own} ${at}`}
                    cx={x(at)}
                    cy={y(processor)}
                    r={3.5}
                    fill={processorCssColour(own)}
                  />
                )),
            )}
          </g>
        ))}
      </svg>
      <figcaption>
        <span>
          <svg aria-hidden>
            <circle cx={12} cy={6} r={3.5} />
          </svg>
          event
        </span>
        {legendOf(gameFrame).map((mark) => (
          <span key={mark}>
            <svg aria-hidden>
              <line className={mark} x2={16} y1={6} y2={6} />
            </svg>
            {mark}
            {mark === "forecast" && forecasts.length === 0 && ", once it has messages enough"}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
