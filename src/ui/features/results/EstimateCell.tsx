import type { ReactElement } from "react";
import { type Estimate, estimateAt } from "../../../experiment/results/results.ts";
import type { Estimates } from "../../../stats/estimates.ts";
import { boundsText, estimateText, formatEstimate } from "../../../stats/format.ts";
import { ExactValue } from "./ExactValue.tsx";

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
  readonly beside?: Estimate | null;
  readonly exact?: number;
  readonly isCharted: boolean;
  onClick(): void;
}

export function EstimateCell({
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
