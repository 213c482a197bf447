import { ChevronRight } from "lucide-react";
import type { ReactElement } from "react";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { formatNumber } from "../../../stats/format.ts";
import { counted } from "../../shared/widgets/format.ts";
import { type Cell, qualifier } from "./columns.ts";
import { type Fold, spreadOf } from "./folding.ts";

interface Props {
  readonly fold: Fold;
  readonly rows: readonly Row[];
  readonly columns: readonly Column[];
  readonly means: Float64Array;
  readonly isOpen: boolean;
  /** The rows whose population keeps growing. */
  readonly unsteady: ReadonlySet<number>;
  readonly charted: Cell;
  onToggle(): void;
  onChart(cell: Cell): void;
}

/** The cells of a table row that stands for one node in all cells of an array. */
export function FoldedRow(props: Props): ReactElement {
  const { fold, rows, columns, means, isOpen, unsteady, charted, onToggle, onChart } = props;
  const [first] = fold.rows;
  const growing = unsteady.size > 0 ? fold.rows.filter((at) => unsteady.has(at)).length : 0;
  return (
    <>
      <th scope="row">
        <button type="button" className="fold" aria-expanded={isOpen} onClick={onToggle}>
          <ChevronRight aria-hidden />
          {fold.name}{" "}
          <small>
            {qualifier(rows[first])}, {counted(fold.rows.length, "cell")}
          </small>
        </button>
      </th>
      {columns.map((column) => {
        const spread = spreadOf(fold.rows, rows, column, means);
        if (!spread) return <td key={column} />;
        const [least, mean, most] = [spread.least, spread.mean, spread.most].map((value) =>
          formatNumber(value, 3),
        );
        const isGrowing = growing > 0 && (column === "meanTokens" || column === "meanResidence");
        return (
          <td key={column}>
            <button
              type="button"
              title="The mean over the cells, then the least and the most. Unfold the row for intervals."
              aria-pressed={charted.overCells && charted.row === first && charted.column === column}
              onClick={() => onChart({ row: first, column, overCells: true })}
            >
              {isGrowing ? <span className="growing">{growing} growing</span> : mean}
              {!isGrowing && least !== most && <small>{` (${least} to ${most})`}</small>}
            </button>
          </td>
        );
      })}
    </>
  );
}
