import { type MouseEvent, type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { channelsOf } from "../../../drawing/paint/graphics.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { formatNumber } from "../../../stats/format.ts";
import { currentPalette } from "../../shared/canvas/paint/graphics.ts";
import { useTheme } from "../../shared/state/theme.ts";
import { type Fold, spreadOf } from "./folding.ts";

interface Props {
  readonly fold: Fold;
  readonly rows: readonly Row[];
  readonly column: Column;
  readonly estimates: Estimates;
  readonly title: string;
  onPick(row: number): void;
}

/** The rows of a fold where their cells lie. An array inside another takes up a block of the map. */
function gridOf(
  fold: Fold,
  rows: readonly Row[],
): { width: number; height: number; rowAt: Int32Array } {
  const addresses = fold.rows.map((at) =>
    [...rows[at].path.matchAll(/@(\d+)\.(\d+)/g)].map(([, row, column]) => [+row, +column]),
  );
  const sizes = addresses[0].map((_, depth) =>
    [0, 1].map(
      (axis) => 1 + addresses.reduce((most, each) => Math.max(most, each[depth][axis]), 0),
    ),
  );
  const [height, width] = [0, 1].map((axis) => sizes.reduce((all, size) => all * size[axis], 1));
  const rowAt = new Int32Array(width * height).fill(-1);
  addresses.forEach((address, at) => {
    const [y, x] = [0, 1].map((axis) =>
      address.reduce((sum, cell, depth) => sum * sizes[depth][axis] + cell[axis], 0),
    );
    rowAt[y * width + x] = fold.rows[at];
  });
  return { width, height, rowAt };
}

/** A heat map of one result over the cells of an array. A click charts a cell on its own. */
export function CellMap({ fold, rows, column, estimates, title, onPick }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height, rowAt } = useMemo(() => gridOf(fold, rows), [fold, rows]);
  const [pointed, setPointed] = useState(-1);
  useTheme((state) => state.theme);
  const { most = 0, ...spread } = spreadOf(fold.rows, rows, column, estimates.mean) ?? { least: 0 };
  // Cells that differ by little more than chance should not look far apart.
  const least = Math.min(spread.least, most - 0.2 * Math.abs(most));
  const valueAt = (row: number): number => estimates.mean[rows[row]?.[column] ?? -1];

  useEffect(() => {
    const image = new ImageData(width, height);
    const colour = channelsOf(currentPalette().danger);
    rowAt.forEach((row, at) => {
      const share = (valueAt(row) - least) / (most - least || 1);
      if (share >= 0) image.data.set([...colour, 14 + 241 * share], 4 * at);
    });
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  });

  const rowUnder = ({ currentTarget, clientX, clientY }: MouseEvent): number => {
    const box = currentTarget.getBoundingClientRect();
    const x = Math.floor(((clientX - box.left) / box.width) * width);
    return rowAt[Math.floor(((clientY - box.top) / box.height) * height) * width + x] ?? -1;
  };
  return (
    <>
      <figure className="cell-map" aria-label={title}>
        <canvas
          ref={canvas}
          {...{ width, height }}
          onMouseMove={(event) => setPointed(rowUnder(event))}
          onMouseLeave={() => setPointed(-1)}
          onClick={(event) => rowUnder(event) >= 0 && onPick(rowUnder(event))}
        />
      </figure>
      <p className="remark heat-key">
        {pointed >= 0 ? (
          `${rows[pointed].name}: ${formatNumber(valueAt(pointed), 3)}`
        ) : (
          <>
            {formatNumber(least, 3)} <i /> {formatNumber(most, 3)}
          </>
        )}
      </p>
    </>
  );
}
