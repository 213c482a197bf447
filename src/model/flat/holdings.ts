// Questions about a place's colours that stay quick when it has very many.

import type { FlatHolding, FlatPlace } from "./types.ts";

const MOST_SCANNED = 8;

interface Summary {
  readonly positions: ReadonlyMap<number, number>;
  readonly hasCapacity: boolean;
}

const summaries = new WeakMap<readonly FlatHolding[], Summary>();

function isLimited({ capacity }: FlatHolding): boolean {
  return capacity < Infinity;
}

function summaryOf(holdings: readonly FlatHolding[]): Summary {
  const summary = summaries.get(holdings) ?? {
    positions: new Map(holdings.map(({ colour }, at) => [colour, at])),
    hasCapacity: holdings.some(isLimited),
  };
  summaries.set(holdings, summary);
  return summary;
}

/** -1 if the place does not hold the colour. */
export function positionOfColour(
  { holdings }: Pick<FlatPlace, "holdings">,
  colour: number,
): number {
  if (holdings.length > MOST_SCANNED) return summaryOf(holdings).positions.get(colour) ?? -1;
  return holdings.findIndex((holding) => holding.colour === colour);
}

/** For all its colours together, or for any one. */
export function hasAnyCapacity({ capacity, holdings }: FlatPlace): boolean {
  return (
    capacity < Infinity ||
    (holdings.length > MOST_SCANNED ? summaryOf(holdings).hasCapacity : holdings.some(isLimited))
  );
}
