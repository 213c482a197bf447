// A chart for print: on white, at a size of its own, whatever the theme and the drawer.

import { escapeXml } from "../../../formats/xml-writer.ts";
import { formatNumber } from "../../../stats/format.ts";
import { ticksOver } from "../../../stats/round-numbers.ts";
import type { ChartData, Curve } from "./chartData.ts";

export const PRINT_SIZE = { width: 800, height: 500 };
const PLOT = { left: 84, right: 770, top: 52, bottom: 396 };
/** After Okabe and Ito. */
const COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#d55e00",
  "#56b4e9",
  "#b3a400",
  "#7a7a88",
];
const MUTED = "#555560";

function text(x: number, y: number, content: string, more: string): string {
  return `<text x="${x}" y="${y}" ${more}>${escapeXml(content)}</text>`;
}

function scaleOf(ticks: readonly number[], from: number, to: number): (value: number) => number {
  const [least, most] = [ticks[0], ticks[ticks.length - 1]];
  return (value) => Number((from + ((value - least) / (most - least)) * (to - from)).toFixed(2));
}

/** `caption` says how the results came about. */
export function chartSvg({ x, curves, xLabel, label, look }: ChartData, caption: string): string {
  const ends = curves.flatMap(({ values }) =>
    values.flatMap((value) =>
      value ? [-1, 1].map((sign) => value.mean + sign * (value.halfWidth ?? 0)) : [],
    ),
  );
  const half = look === "bars" ? ((x[1] ?? x[0] + 1) - x[0]) / 2 : 0;
  const span = (values: readonly number[]): [number, number] =>
    values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const xTicks = ticksOver(...span(x.flatMap((value) => [value - half, value + half])), 5);
  const yTicks = ticksOver(...span(look === "bars" ? [0, ...ends] : ends), 4);
  const [atX, atY] = [
    scaleOf(xTicks, PLOT.left, PLOT.right),
    scaleOf(yTicks, PLOT.bottom, PLOT.top),
  ];
  const drawn = ({ values, label: name }: Curve, at: number): string[] => {
    const colour = COLOURS[at % COLOURS.length];
    const points = values.flatMap((value, index) => (value ? { x: x[index], ...value } : []));
    if (look === "bars")
      return points.map(
        (point) =>
          `<path d="M${atX(point.x - 0.9 * half)} ${atY(0)}V${atY(point.mean)}H${atX(point.x + 0.9 * half)}V${atY(0)}z" fill="${colour}"/>`,
      );
    const edge = (sign: number): string[] =>
      points.flatMap((point) =>
        sign && point.halfWidth === null
          ? []
          : `${atX(point.x)},${atY(point.mean + sign * (point.halfWidth ?? 0))}`,
      );
    const keyAt = PLOT.left + (at % 6) * 116;
    const keyY = 452 + 14 * Math.floor(at / 6);
    return [
      `<polygon points="${[...edge(1), ...edge(-1).reverse()].join(" ")}" fill="${colour}" opacity="0.2"/>`,
      `<polyline points="${edge(0).join(" ")}" fill="none" stroke="${colour}" stroke-width="2"/>`,
      ...(look === "points" ? points : []).map(
        (point) =>
          `<circle cx="${atX(point.x)}" cy="${atY(point.mean)}" r="3.5" fill="${colour}"/>`,
      ),
      ...(curves.length > 1
        ? [
            `<path d="M${keyAt} ${keyY - 4}h16" stroke="${colour}" stroke-width="3"/>`,
            text(keyAt + 21, keyY, name, 'font-size="12"'),
          ]
        : []),
    ];
  };
  const { width, height } = PRINT_SIZE;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="13">`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    text(PLOT.left, 30, label, 'font-size="16" font-weight="600"'),
    ...yTicks.flatMap((tick) => [
      `<path d="M${PLOT.left} ${atY(tick)}H${PLOT.right}" stroke="#e0e0e6"/>`,
      text(
        PLOT.left - 8,
        atY(tick) + 4,
        formatNumber(tick, 6),
        `text-anchor="end" fill="${MUTED}"`,
      ),
    ]),
    ...xTicks.flatMap((tick) => [
      `<path d="M${atX(tick)} ${PLOT.bottom}v5" stroke="${MUTED}"/>`,
      text(
        atX(tick),
        PLOT.bottom + 20,
        formatNumber(tick, 6),
        `text-anchor="middle" fill="${MUTED}"`,
      ),
    ]),
    `<path d="M${PLOT.left} ${PLOT.bottom}H${PLOT.right}" stroke="${MUTED}"/>`,
    text((PLOT.left + PLOT.right) / 2, PLOT.bottom + 40, xLabel, 'text-anchor="middle"'),
    ...curves.flatMap(drawn),
    text(PLOT.left, height - 10, caption, `font-size="10" fill="${MUTED}"`),
    "</svg>",
  ].join("\n");
}
