import { ArrowDown, ArrowUp, ChevronRight } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { columnsOf } from "../../../experiment/results/percentiles.ts";
import { estimateAt } from "../../../experiment/results/results.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { useDrawerNeeds } from "../../shared/state/layout.ts";
import { reveal, useView } from "../../shared/state/view.ts";
import { type Cell, columnLabel, type EstimateLookup, qualifier } from "./columns.ts";
import { EstimateCell } from "./EstimateCell.tsx";
import { contradicts, ExactLegend } from "./ExactValue.tsx";
import type { ExactLookup } from "./exactValues.ts";
import { FoldedRow } from "./FoldedRow.tsx";
import { foldedLines, foldsOf, type Line, spreadOf } from "./folding.ts";
import { type TableRow, totalsOf } from "./totals.ts";

/** As in results.css. */
const ROW_HEIGHT = { plain: 26, withExact: 33 };
/** A longer table renders this many rows around the ones in view. */
const ROWS_RENDERED = 150;

interface Sorting {
  readonly by: Column | "name";
  readonly falling: boolean;
}

interface Props {
  readonly rows: readonly TableRow[];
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

/** Of the drawer, with its bar and the table's head. A chart needs some height too. */
export function heightFor(lines: number, rowHeight = ROW_HEIGHT.plain): number {
  return Math.max(200, 72 + lines * rowHeight);
}

const keyOf = (line: Line): string => (typeof line === "number" ? String(line) : line.key);

const byName = new Intl.Collator("en", { numeric: true });

function sorted(
  lines: readonly Line[],
  rows: readonly TableRow[],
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
    const unfold = (line: Line): Line[] => {
      const inner = typeof line === "number" ? rows[line].parts : line.rows;
      return inner && unfolded.includes(keyOf(line))
        ? [line, ...inOrder(inner).flatMap(unfold)]
        : [line];
    };
    return inOrder(found).flatMap(unfold);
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

  const toggle = (line: Line): void =>
    setUnfolded(
      unfolded.includes(keyOf(line))
        ? unfolded.filter((key) => key !== keyOf(line))
        : [...unfolded, keyOf(line)],
    );
  useDrawerNeeds(heightFor(totalsOf(rows).top.length + (order.length - found.length), rowHeight));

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
                  onToggle={() => toggle(at)}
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
                    className={
                      rows[at].parts ? "fold" : rows[at].total === undefined ? undefined : "part"
                    }
                    title={
                      rows[at].parts
                        ? "Its intervals are the sums of its parts', so they may be wider than they need be"
                        : "Show on the canvas"
                    }
                    aria-expanded={rows[at].parts && unfolded.includes(keyOf(at))}
                    onClick={() => (rows[at].parts ? toggle(at) : reveal([rows[at].element]))}
                  >
                    {rows[at].parts && <ChevronRight aria-hidden />}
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
