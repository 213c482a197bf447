import { ArrowDown, ArrowUp } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { columnsOf } from "../../../experiment/results/percentiles.ts";
import { type Estimate, estimateAt } from "../../../experiment/results/results.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { boundsText, estimateText, formatEstimate } from "../../../stats/format.ts";
import { reveal, useView } from "../../shared/state/view.ts";
import { type Cell, columnLabel, type EstimateLookup, qualifier } from "./columns.ts";
import { contradicts, ExactLegend, ExactValue } from "./ExactValue.tsx";
import type { ExactLookup } from "./exactValues.ts";
import { FoldedRow } from "./FoldedRow.tsx";
import { foldedLines, foldsOf, type Line, spreadOf } from "./folding.ts";

/** As in results.css. */
const ROW_HEIGHT = { plain: 26, withExact: 33 };
/** A longer table renders this many rows around the ones in view. */
const ROWS_RENDERED = 150;

interface Sorting {
  readonly by: Column | "name";
  readonly falling: boolean;
}

interface Props {
  readonly rows: readonly Row[];
  readonly estimates: Estimates;
  /** The rows whose population keeps growing. */
  readonly unsteady: ReadonlySet<number>;
  /** Another run's, shown beside each number. */
  readonly other: EstimateLookup | undefined;
  /** Shown under each number that has one. */
  readonly exact: ExactLookup | undefined;
  readonly filter: string;
  readonly charted: Cell;
  onChart(cell: Cell): void;
}

const byName = new Intl.Collator("en", { numeric: true });

function sorted(
  lines: readonly Line[],
  rows: readonly Row[],
  { by, falling }: Sorting,
  means: Float64Array | undefined,
): Line[] {
  const sign = falling ? -1 : 1;
  const nameOf = (line: Line): string => (typeof line === "number" ? rows[line] : line).name;
  if (by === "name" || !means)
    return lines.toSorted((a, b) => sign * byName.compare(nameOf(a), nameOf(b)));
  const keyed = lines.map((line) => {
    const value =
      typeof line === "number"
        ? means[rows[line][by] ?? -1]
        : spreadOf(line.rows, rows, by, means)?.mean;
    return { line, key: sign * (value ?? Number.NaN) };
  });
  const [known, unknown] = [false, true].map((wanted) =>
    keyed.filter(({ key }) => Number.isNaN(key) === wanted),
  );
  return [...known.sort((a, b) => a.key - b.key), ...unknown].map(({ line }) => line);
}

export function ResultsTable({
  rows,
  estimates,
  unsteady,
  other,
  exact,
  filter,
  charted,
  onChart,
}: Props): ReactElement {
  const selection = useView((state) => state.selection);
  const [sorting, setSorting] = useState<Sorting>();
  const [firstInView, setFirstInView] = useState(0);
  const [unfolded, setUnfolded] = useState<readonly string[]>([]);
  const scroller = useRef<HTMLDivElement>(null);
  const rowHeight = exact ? ROW_HEIGHT.withExact : ROW_HEIGHT.plain;
  const columns = useMemo(() => columnsOf(rows), [rows]);
  const found = useMemo(() => {
    const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
    const matches = (row: Row): boolean =>
      words.every((word) => `${row.name} ${qualifier(row)}`.toLowerCase().includes(word));
    return foldedLines(rows, matches);
  }, [rows, filter]);
  const means = sorting && sorting.by !== "name" ? estimates.mean : undefined;
  const order = useMemo(() => {
    const inOrder = (lines: readonly Line[]): readonly Line[] =>
      sorting ? sorted(lines, rows, sorting, means) : lines;
    return inOrder(found).flatMap((line) =>
      typeof line !== "number" && unfolded.includes(line.key)
        ? [line, ...inOrder(line.rows)]
        : line,
    );
  }, [found, rows, sorting, means, unfolded]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: new results must not move the table
  useEffect(() => {
    const box = scroller.current;
    const top =
      rowHeight * order.indexOf((charted.overCells && foldsOf(rows)[charted.row]) || charted.row);
    if (
      box &&
      top >= 0 &&
      (top < box.scrollTop || top > box.scrollTop + box.clientHeight - 2 * rowHeight)
    ) {
      box.scrollTop = top;
    }
  }, [charted.row]);

  const start = Math.max(
    0,
    Math.min(firstInView - ROWS_RENDERED / 3, order.length - ROWS_RENDERED),
  );
  const shown = order.slice(start, start + ROWS_RENDERED);
  const isContradicted =
    exact !== undefined &&
    rows.some((row) =>
      columns.some((column) => contradicts(exact(row, column), estimateAt(estimates, row[column]))),
    );
  const heading = (by: Sorting["by"], label: string): ReactElement => {
    const own = sorting?.by === by ? sorting : undefined;
    const first = by !== "name";
    const next = !own
      ? { by, falling: first }
      : own.falling === first
        ? { by, falling: !first }
        : undefined;
    return (
      <th key={by} scope="col" aria-sort={own && (own.falling ? "descending" : "ascending")}>
        <button type="button" onClick={() => setSorting(next)}>
          {label}
          {own && (own.falling ? <ArrowDown aria-hidden /> : <ArrowUp aria-hidden />)}
        </button>
        {by === "name" && exact && <ExactLegend isContradicted={isContradicted} />}
      </th>
    );
  };
  const margin = {
    marginTop: start * rowHeight,
    marginBottom: (order.length - start - shown.length) * rowHeight,
  };
  return (
    <div
      className="results-scroller"
      ref={scroller}
      onScroll={({ currentTarget }) =>
        setFirstInView(10 * Math.floor(currentTarget.scrollTop / rowHeight / 10))
      }
    >
      <table
        className={exact ? "results with-exact" : "results"}
        aria-label="Results"
        aria-rowcount={order.length + 1}
        style={margin}
      >
        <thead>
          <tr>
            {heading("name", "Element")}
            {columns.map((column) => heading(column, columnLabel(column)))}
          </tr>
        </thead>
        <tbody>
          {shown.map((at, position) =>
            typeof at !== "number" ? (
              <tr
                key={at.key}
                aria-rowindex={start + position + 2}
                className={selection.has(rows[at.rows[0]].element) ? "selected" : undefined}
              >
                <FoldedRow
                  {...{ rows, columns, unsteady, charted, onChart }}
                  fold={at}
                  means={estimates.mean}
                  isOpen={unfolded.includes(at.key)}
                  onToggle={() =>
                    setUnfolded(
                      unfolded.includes(at.key)
                        ? unfolded.filter((key) => key !== at.key)
                        : [...unfolded, at.key],
                    )
                  }
                />
              </tr>
            ) : (
              <tr
                key={at}
                aria-rowindex={start + position + 2}
                className={selection.has(rows[at].element) ? "selected" : undefined}
              >
                <th scope="row">
                  <button
                    type="button"
                    title="Show on the canvas"
                    onClick={() => reveal([rows[at].element])}
                  >
                    {rows[at].name} <small>{qualifier(rows[at])}</small>
                  </button>
                </th>
                {columns.map((column) => (
                  <EstimateCell
                    key={column}
                    estimates={estimates}
                    quantity={rows[at][column]}
                    isGrowing={
                      unsteady.has(at) && (column === "meanTokens" || column === "meanResidence")
                    }
                    beside={other?.(rows[at], column)}
                    exact={exact?.(rows[at], column)}
                    isCharted={
                      !charted.overCells && charted.row === at && charted.column === column
                    }
                    onClick={() => onChart({ row: at, column })}
                  />
                ))}
              </tr>
            ),
          )}
        </tbody>
      </table>
      {order.length === 0 && <p className="remark padded">Nothing matches this filter.</p>}
    </div>
  );
}

function NoInterval({ lowerBound, upperBound }: Estimate): ReactElement {
  if (lowerBound !== undefined && upperBound !== undefined)
    return (
      <small title="Seen too seldom for an interval, so these are bounds">
        {" "}
        ({boundsText(lowerBound, upperBound)})
      </small>
    );
  return <small title="No interval: the run has not seen enough to give one"> ± ?</small>;
}

interface CellProps {
  readonly estimates: Estimates;
  readonly quantity: number | undefined;
  readonly isGrowing: boolean;
  readonly beside: Estimate | null | undefined;
  readonly exact: number | undefined;
  readonly isCharted: boolean;
  onClick(): void;
}

function EstimateCell({
  estimates,
  quantity,
  isGrowing,
  beside,
  exact,
  isCharted,
  onClick,
}: CellProps): ReactElement {
  const own = estimateAt(estimates, quantity);
  if (quantity === undefined) return <td />;
  if (!own) return <td className="unknown">–</td>;
  const { mean, halfWidth } = formatEstimate(own.mean, own.halfWidth);
  const differs =
    beside &&
    Math.abs(own.mean - beside.mean) > Math.hypot(own.halfWidth ?? 0, beside.halfWidth ?? 0);
  return (
    <td>
      <button type="button" aria-pressed={isCharted} onClick={onClick}>
        {isGrowing ? <span className="growing">growing</span> : mean}
        {halfWidth && halfWidth !== "0" && <small> ± {halfWidth}</small>}
        {!isGrowing && own.halfWidth === null && <NoInterval {...own} />}
        {beside && (
          <small className={differs ? "beside differs" : "beside"}>
            {estimateText(beside.mean, beside.halfWidth)}
          </small>
        )}
        {exact !== undefined && <ExactValue exact={exact} estimate={own} />}
      </button>
    </td>
  );
}
