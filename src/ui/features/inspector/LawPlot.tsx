import { memo, type ReactElement } from "react";
import type { LawArgs, LawDefinition } from "../../../model/laws/definition.ts";
import type { Point } from "../../../model/types.ts";
import { briefNumber, counted } from "../../shared/widgets/format.ts";

const WIDTH = 280;
const HEIGHT = 48;
const TOP = 4;
const STEPS = 200;
/** More dots than this would run into each other. */
const MOST_DOTS = 40;

interface LawPlotProps {
  readonly law: LawDefinition;
  readonly args: LawArgs;
  readonly shift: number;
}

export const LawPlot = memo(function LawPlot(props: LawPlotProps): ReactElement {
  return props.law.inTurn ? <SequencePlot {...props} /> : <DensityPlot {...props} />;
});

/** The values in their order, as stems. In a long list a stem is the largest of its stretch. */
function SequencePlot({ law, args, shift }: LawPlotProps): ReactElement {
  const peaks = new Float64Array(Math.min(args.length, WIDTH / 2));
  for (let turn = 0; turn < args.length; turn++) {
    const stem = Math.floor((turn * peaks.length) / args.length);
    peaks[stem] = Math.max(peaks[stem], args[turn] + shift);
  }
  const tallest = Math.max(...peaks, Number.MIN_VALUE);
  const yOf = (delay: number): number => HEIGHT - (delay / tallest) * (HEIGHT - TOP);
  const stems = Array.from(peaks, (peak, at) => ({
    x: ((at + 0.5) / peaks.length) * WIDTH,
    y: yOf(peak),
  }));
  const mean = law.mean(args) + shift;
  return (
    <figure className="density">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`The ${counted(args.length, "value")} in their order`}
      >
        <Stems stems={stems} hasDots={stems.length <= MOST_DOTS} />
        <path className="density-mean" d={`M0,${yOf(mean)}H${WIDTH}`} />
      </svg>
      <figcaption>
        <span aria-hidden>First</span>
        <strong>
          Mean {briefNumber(mean)}, sum {briefNumber(mean * args.length)}
        </strong>
        <span aria-hidden>Last</span>
      </figcaption>
    </figure>
  );
}

function Stems({
  stems,
  hasDots,
}: {
  readonly stems: readonly Point[];
  readonly hasDots: boolean;
}): ReactElement {
  return (
    <>
      <path className="density-line" d={stems.map(({ x, y }) => `M${x},${HEIGHT}V${y}`).join("")} />
      {hasDots && (
        <path className="density-dots" d={stems.map(({ x, y }) => `M${x},${y}h0`).join("")} />
      )}
    </>
  );
}

/** The density as an area, values with a probability of their own as stems, and the mean. */
function DensityPlot({ law, args, shift }: LawPlotProps): ReactElement {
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
          <Stems stems={stems} hasDots />
        </svg>
      )}
      <figcaption>
        <span aria-hidden>0</span>
        <strong>Mean {briefNumber(mean)}</strong>
        <span aria-hidden>{briefNumber(end)}</span>
      </figcaption>
    </figure>
  );
}
