import { type ReactElement, useEffect, useRef } from "react";
import UPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { formatNumber } from "../../stats/format.ts";
import { themeColour, useTheme } from "../state/theme.ts";

/** A line with a band around it. Gaps are null. */
export interface Curve {
  readonly x: readonly number[];
  readonly mean: readonly (number | null)[];
  readonly low: readonly (number | null)[];
  readonly high: readonly (number | null)[];
}

const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 4 });

function options(xLabel: string): Omit<UPlot.Options, "width" | "height"> {
  const accent = themeColour("--accent");
  const font = `11px ${themeColour("--font")}`;
  const axis = {
    font,
    labelFont: font,
    stroke: themeColour("--text-muted"),
    grid: { stroke: themeColour("--border"), width: 1 },
    ticks: { show: false },
  };
  const edge = { width: 0, points: { show: false } };
  return {
    legend: { show: false },
    cursor: { show: false },
    padding: [10, 18, 0, 0],
    scales: { x: { time: false } },
    axes: [
      {
        ...axis,
        size: 22,
        label: xLabel,
        labelSize: 16,
        values: (_, ticks) => ticks.map((t) => short.format(t)),
      },
      {
        ...axis,
        size: 62,
        space: 28,
        values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 6)),
      },
    ],
    series: [{}, { stroke: accent, width: 2, points: { show: false } }, edge, edge],
    bands: [{ series: [3, 2], fill: `${accent}33` }],
  };
}

export function Plot({
  curve,
  xLabel,
  label,
}: {
  curve: Curve;
  xLabel: string;
  label: string;
}): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<UPlot>(undefined);
  const theme = useTheme((state) => state.theme);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the options hold the theme's colours
  useEffect(() => {
    const parent = box.current;
    if (!parent) return;
    const size = (): { width: number; height: number } => ({
      width: parent.clientWidth,
      height: parent.clientHeight,
    });
    const made = new UPlot({ ...options(xLabel), ...size() }, [[], [], [], []], parent);
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(parent);
    plot.current = made;
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [theme, xLabel]);
  useEffect(() =>
    plot.current?.setData([[...curve.x], [...curve.mean], [...curve.low], [...curve.high]]),
  );
  return <div className="plot" ref={box} role="img" aria-label={label} />;
}
