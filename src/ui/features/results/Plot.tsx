import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { createPortal } from "react-dom";
import UPlot from "uplot";
import type { ChartData, Curve } from "./chartData.ts";
import "uplot/dist/uPlot.min.css";
import { faded } from "../../../drawing/paint/graphics.ts";
import { formatNumber } from "../../../stats/format.ts";
import { currentPalette } from "../../shared/canvas/paint/graphics.ts";
import { useTheme } from "../../shared/state/theme.ts";

interface Props extends ChartData {
  /** Laid over the plotting area, exactly. */
  readonly children?: ReactNode;
}

/** By the element of a plot: what it shows. */
export const plotted = new WeakMap<Element, ChartData>();

const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

function curveColour(at: number, count: number): string {
  const { accent, series } = currentPalette();
  return count === 1 ? accent : series[at % series.length];
}

function options(
  xLabel: string,
  count: number,
  look: Props["look"],
): Omit<UPlot.Options, "width" | "height"> {
  const palette = currentPalette();
  const font = `11px ${palette.font}`;
  const axis = {
    font,
    labelFont: font,
    stroke: palette.muted,
    grid: { stroke: faded(palette.grid, 0.7), width: 1 },
    ticks: { show: false },
  };
  const edge = { width: 0, points: { show: false } };
  const colours = Array.from({ length: count }, (_, at) => curveColour(at, count));
  const line = (stroke: string): UPlot.Series =>
    look === "bars"
      ? {
          fill: stroke,
          width: 0,
          points: { show: false },
          paths: UPlot.paths.bars?.({ size: [0.9, 60] }),
        }
      : { stroke, width: 2, points: { show: look === "points", size: 6, fill: stroke } };
  const roomForBars: UPlot.Scale.Range = ({ data: [x] }, least, most) => {
    const half = x.length > 1 ? (x[1] - x[0]) / 2 : 0.5;
    return [least - half, most + half];
  };
  return {
    legend: { show: false },
    cursor: { show: false },
    padding: [10, 18, 0, 0],
    scales:
      look === "bars"
        ? {
            x: { time: false, range: roomForBars },
            y: { range: (_, __, most) => [0, 1.05 * most] },
          }
        : {
            x: {
              time: false,
              range: (_, least, most) =>
                least === most
                  ? [Math.min(0, 2 * least), Math.max(0, 2 * most) || 1]
                  : [least, most],
            },
            y: {
              range: (_, least, most) =>
                least || most ? UPlot.rangeNum(least, most, 0.1, true) : [0, 1],
            },
          },
    axes: [
      {
        ...axis,
        size: 22,
        label: xLabel,
        labelSize: 16,
        // Between whole values, such as counts of workers, there is nothing to mark.
        values: ({ data: [xs] }, ticks) => {
          const isWhole = Array.from(xs).every(Number.isInteger);
          return ticks.map((tick) =>
            isWhole && !Number.isInteger(tick) ? "" : short.format(tick),
          );
        },
      },
      {
        ...axis,
        size: 62,
        space: 28,
        values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 6)),
      },
    ],
    series: [{}, ...colours.flatMap((colour) => [line(colour), edge, edge])],
    bands: colours.map((colour, at) => ({
      series: [3 * at + 3, 3 * at + 2],
      fill: faded(colour, 0.2),
    })),
  };
}

function columnsOf({ values }: Curve): (number | null)[][] {
  const edge = (sign: number): (number | null)[] =>
    values.map((value) =>
      value === null || value.halfWidth === null ? null : value.mean + sign * value.halfWidth,
    );
  return [values.map((value) => value?.mean ?? null), edge(-1), edge(1)];
}

export function Plot({ x, curves, xLabel, label, look, children }: Props): ReactElement {
  const box = useRef<HTMLElement>(null);
  const [plot, setPlot] = useState<UPlot>();
  const theme = useTheme((state) => state.theme);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the options hold the theme's colours
  useEffect(() => {
    const parent = box.current;
    if (!parent) return;
    const size = (): { width: number; height: number } => ({
      width: parent.clientWidth,
      height: parent.clientHeight,
    });
    const made = new UPlot(
      { ...options(xLabel, curves.length, look), ...size() },
      undefined,
      parent,
    );
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(parent);
    setPlot(made);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [theme, xLabel, curves.length, look]);
  useEffect(() => {
    if (box.current) plotted.set(box.current, { x, curves, xLabel, label, look });
  });

  useEffect(() => {
    if (plot?.series.length === 1 + 3 * curves.length)
      plot.setData([[...x], ...curves.flatMap(columnsOf)]);
  }, [plot, x, curves]);
  return (
    <>
      <figure className="plot" ref={box} aria-label={label} data-from={x[0]} />
      {plot && createPortal(children, plot.over)}
      {curves.length > 1 && (
        <div className="plot-key">
          {curves.map((curve, at) => (
            <span key={curve.label}>
              <i style={{ background: curveColour(at, curves.length) }} />
              {curve.label}
            </span>
          ))}
        </div>
      )}
    </>
  );
}
