import type { ReactElement } from "react";
import type { ProtocolFrame } from "../../../game/protocol/protocol-stepper.ts";
import { formatNumber } from "../../../stats/format.ts";

const LANE = 26;
const AXIS = 16;
/** In per cent of the width. */
const [LEFT, RIGHT] = [7, 97];
const LEAST_LABEL_GAP = 9;

/** A line per processor, with its events, the edges of the windows and the messages between. */
export function ProcessorTimeline({
  gameFrame,
}: {
  readonly gameFrame: ProtocolFrame;
}): ReactElement {
  const { windows, processors, processorOf } = gameFrame;
  const start = windows.at(0)?.start ?? 0;
  const edge = windows.at(-1)?.edge.time ?? 0;
  const furthest = Math.max(
    edge,
    ...windows.flatMap(({ eventTimes: marks }) => marks.map((own) => own.at(-1) ?? 0)),
  );
  const end = furthest + (furthest - start || 1) / Math.max(1, windows.length);
  const share = (time: number): number =>
    LEFT + ((RIGHT - LEFT) * (Math.max(start, Math.min(time, end)) - start)) / (end - start);
  const x = (time: number): string => `${share(time)}%`;
  const y = (processor: number): number => LANE * (processor + 0.5);
  const lanes = Array.from({ length: processors }, (_, processor) => processor);
  const bottom = processors * LANE;
  let labelledAt = -Infinity;
  const labelled = windows.filter(({ edge: { time } }) => {
    const hasRoom = share(time) - labelledAt >= LEAST_LABEL_GAP;
    if (hasRoom) labelledAt = share(time);
    return hasRoom;
  });
  return (
    <svg
      className="processor-timeline"
      role="img"
      aria-label="Timeline of the processors"
      height={bottom + AXIS}
    >
      {windows.slice(-1).map((last) => (
        <rect
          key={last.number}
          className="present"
          x={x(last.start)}
          width={`${share(edge) - share(last.start)}%`}
          height={bottom}
        />
      ))}
      {lanes.map((processor) => (
        <g key={processor}>
          <text x={0} y={y(processor) + 4}>
            P{processor + 1}
          </text>
          <line
            className="lane"
            x1={`${LEFT}%`}
            x2={`${RIGHT}%`}
            y1={y(processor)}
            y2={y(processor)}
          />
        </g>
      ))}
      {labelled.map(({ number, edge: { time } }) => (
        <text key={number} x={x(time)} y={bottom + 12} textAnchor="middle">
          {formatNumber(time, 4)}
        </text>
      ))}
      {windows.map(({ number, edge: { time }, eventTimes: marks, messages, signals }) => (
        <g key={number}>
          <line className="edge" x1={x(time)} x2={x(time)} y2={bottom} />
          {messages.map(({ from, to, sent, arrives }, at) =>
            processorOf[from] === processorOf[to] ? null : (
              <line
                key={at}
                className="message"
                x1={x(sent)}
                y1={y(processorOf[from])}
                x2={x(arrives)}
                y2={y(processorOf[to])}
              />
            ),
          )}
          {signals.slice(0, 60).map(({ kind, from, to, sent, time: at }, index) => (
            <line
              key={`signal ${index}`}
              className={`signal-${kind}`}
              x1={x(sent)}
              y1={y(from)}
              x2={x(at)}
              y2={y(to)}
            />
          ))}
          {lanes.flatMap((processor) =>
            [...new Set(marks[processor])]
              .slice(0, 60)
              .map((at) => (
                <circle
                  key={`${processor} ${at}`}
                  cx={x(at)}
                  cy={y(processor)}
                  r={3}
                  fill={`var(--series-${(processor % 8) + 1})`}
                />
              )),
          )}
        </g>
      ))}
    </svg>
  );
}
