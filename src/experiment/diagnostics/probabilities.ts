// Which results are probabilities, so that their intervals can be kept within 0 and 1.

import type { SlotFormula } from "../../compile/tables.ts";
import type { ResultLayout } from "../results/layout.ts";

/** P{c} is parsed as the mean of !!c. */
export function isCondition(value: SlotFormula): boolean {
  return typeof value === "object" && "operator" in value && value.operator === "!";
}

export function probabilityQuantities({ rows, quantities, collectorPlan }: ResultLayout): number[] {
  const conditions = new Set(
    collectorPlan.integrals.flatMap(({ at, value, transition }) =>
      !transition && isCondition(value) ? at : [],
    ),
  );
  const isProbability = (value: number): boolean => {
    const formula = quantities.formulas.get(value);
    const isComplement =
      typeof formula === "object" &&
      "operator" in formula &&
      formula.operator === "-" &&
      formula.args[0] === 1;
    const term = isComplement ? formula.args[1] : formula;
    return (
      typeof term === "object" && "leaf" in term && conditions.has(quantities.numerator[term.leaf])
    );
  };
  return rows.flatMap(({ value, occupancy, placeOccupancy, utilisation }) =>
    [
      value !== undefined && isProbability(value) ? value : undefined,
      occupancy,
      placeOccupancy,
      utilisation,
    ].filter((quantity) => quantity !== undefined),
  );
}
