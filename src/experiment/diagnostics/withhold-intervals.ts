// Puts a method's raw intervals and the doubts about them together into what is reported.

import {
  type Bounds,
  type CheckedEstimates,
  difference,
  type Estimates,
  estimate,
  type Sample,
} from "../../stats/estimates.ts";
import { boundsNearEdge } from "../../stats/proportions.ts";
import type { Tally } from "../../stats/tally.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { ResultLayout } from "../results/layout.ts";
import { estimatePercentiles } from "../results/percentiles.ts";
import { heavyTailDoubts, lostDelayDoubts, rareBranchDoubts } from "./delays.ts";
import { withDependents } from "./dependents.ts";
import type { Doubt } from "./doubt.ts";
import { populationQuantities } from "./doubt.ts";
import { probeDoubts } from "./littles-law.ts";
import { probabilityQuantities } from "./probabilities.ts";
import { type History, rareEventDoubts } from "./rare-events.ts";
import { roundedTieDoubts } from "./rounded-ties.ts";
import { Activity } from "./slot-activity.ts";
import { findUnseen, type Unseen } from "./unproven-zeros.ts";

/**
 * A steady-state probability near 0 or 1 rests on a few visits, which are mostly shorter than the mean one. So its
 * bounds take the half-width to be this many times as large.
 */
const FEW_VISITS_WIDENING = 3;

export interface Judgement {
  /** As the formulas give them. The stopping rule reads these. */
  readonly raw: CheckedEstimates;
  /** Without the intervals that the data cannot back. */
  readonly estimates: Estimates;
  readonly doubts: readonly Doubt[];
}

export function judgementOf(
  layout: ResultLayout,
  raw: CheckedEstimates,
  unseen: Unseen["quantities"],
  doubts: readonly Doubt[],
  widening = 1,
): Judgement {
  const halfWidth = raw.halfWidth.slice();
  const bounds = new Map<number, Bounds>();
  const replace = (quantity: number, known: Bounds | undefined): void => {
    halfWidth[quantity] = Number.NaN;
    if (known) bounds.set(quantity, known);
  };
  for (const quantity of doubts.flatMap(({ withheld }) => withheld)) replace(quantity, undefined);
  for (const [quantity, known] of unseen) replace(quantity, known);
  for (const quantity of probabilityQuantities(layout)) {
    const known = boundsNearEdge(raw.mean[quantity], halfWidth[quantity], widening);
    if (known) replace(quantity, known);
  }
  return { raw, estimates: { mean: raw.mean, halfWidth, bounds }, doubts };
}

const ties = new WeakMap<DesignPoint, Doubt[]>();

/** The doubts about the clock, which hold for every method. The runs have come to `clock`. */
export function clockDoubts(point: DesignPoint, activity: Activity, clock: number): Doubt[] {
  const known = ties.get(point) ?? roundedTieDoubts(point);
  ties.set(point, known);
  return [...lostDelayDoubts(point.resultLayout, activity, clock), ...known];
}

/** What a steady-state method has gathered from its runs. */
export interface SteadyEvidence {
  readonly sample: Sample;
  readonly history: History;
  /** The length of a run. */
  readonly clock: number;
  /** Some run has ended in a deadlock, so there is no steady state to have doubts about. */
  readonly isDead: boolean;
  readonly tallies: ReadonlyMap<number, Tally>;
  readonly sections: readonly ReadonlyMap<number, Tally>[];
  /** The method's own, about the warm-up and the length. */
  readonly doubts: readonly Doubt[];
}

export function judgeSteadyState(point: DesignPoint, evidence: SteadyEvidence): Judgement {
  const { compiled, resultLayout: layout, settings } = point;
  const { confidence } = settings;
  const { sample, history, clock, tallies, sections } = evidence;
  const raw = estimate(layout.quantities, sample, confidence);
  const resolutions = estimatePercentiles(layout.rows, raw, tallies, sections, confidence);
  const activity = new Activity(compiled, difference(sample.readings[0], sample.last));
  const spread = (doubts: readonly Doubt[]): Doubt[] =>
    doubts.map((doubt) => withDependents(layout, doubt));
  const own = spread([...evidence.doubts, ...clockDoubts(point, activity, clock)]);
  if (evidence.isDead) return judgementOf(layout, raw, new Map(), own);

  const unseen = findUnseen(layout, raw, activity, { confidence, time: activity.seen.time });
  // A percentile needs no moments.
  const heavy = spread(heavyTailDoubts(layout, activity)).map((doubt) => ({
    ...doubt,
    withheld: doubt.withheld.filter((quantity) => !resolutions.has(quantity)),
  }));
  const contradicted = probeDoubts(compiled, layout, raw).map(({ text, rows }) => ({
    note: text,
    withheld: populationQuantities(layout.rows, rows),
  }));
  const doubts = [
    ...own,
    ...rareEventDoubts(layout, activity, history),
    ...spread(rareBranchDoubts(layout, activity)),
    ...heavy,
    ...unseen.doubts,
    ...contradicted,
  ];
  const judgement = judgementOf(layout, raw, unseen.quantities, doubts, FEW_VISITS_WIDENING);
  const { halfWidth } = judgement.estimates;
  for (const [quantity, least] of resolutions)
    halfWidth[quantity] = Math.max(halfWidth[quantity], least);
  return judgement;
}
