import type { ReactElement } from "react";
import type { LawArgs, LawDefinition } from "../../model/laws/definition.ts";
import { brief } from "../widgets/wording.ts";

const WIDTH = 280;
const HEIGHT = 48;
const TOP = 4;
const STEPS = 200;

interface DensityPlotProps {
  readonly law: LawDefinition;
  readonly args: LawArgs;
  readonly shift: number;
}

/** The density as an area, values with a probability of their own as stems, and the mean. */
export function DensityPlot({ law, args, shift }: DensityPlotProps): ReactElement {
  const { reach, density, atoms = [] } = law.shape(args);
  const mean = law.mean(args) + shift;
  const end = Number(((reach + shift) * 1.15 || 1).toPrecision(2));
  const xOf = (delay: number): number => (delay / end) * WIDTH;
  const delays = Array.from({ length: STEPS }, (_, step) => ((step + 0.5) / STEPS) * (end - shift));
  const heights = delays.map((delay) => density?.(delay) || 0);
  const tallest = Math.max(...heights, Number.MIN_VALUE);
  const curve = delays.map(
    (delay, step) =>
      `${xOf(delay + shift).toFixed(1)},${(HEIGHT - (heights[step] / tallest) * (HEIGHT - TOP)).toFixed(1)}`,
  );
  const likeliest = density ? 1 : atoms.reduce((most, atom) => Math.max(most, atom.probability), 0);
  const stems = atoms
    .filter(({ probability }) => probability > likeliest / 200)
    .map(({ value, probability }) => ({
      x: xOf(value + shift),
      y: HEIGHT - (probability / likeliest) * (HEIGHT - TOP),
    }));
  return (
    <figure className="density">
      {Number.isFinite(end) && (
        <svg
          viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`Density of the ${law.label.toLowerCase()} law`}
        >
          {density && (
            <polygon
              className="density-area"
              points={`${xOf(shift)},${HEIGHT} ${curve.join(" ")} ${WIDTH},${HEIGHT}`}
            />
          )}
          {density && <polyline className="density-line" points={curve.join(" ")} />}
          {mean <= end && <path className="density-mean" d={`M${xOf(mean)},0V${HEIGHT}`} />}
          <path
            className="density-line"
            d={stems.map(({ x, y }) => `M${x},${HEIGHT}V${y}`).join("")}
          />
          <path className="density-dots" d={stems.map(({ x, y }) => `M${x},${y}h0`).join("")} />
        </svg>
      )}
      <figcaption>
        <span aria-hidden>0</span>
        <strong>Mean {brief(mean)}</strong>
        <span aria-hidden>{brief(end)}</span>
      </figcaption>
    </figure>
  );
}
