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
import { Activity } from "./activity.ts";
import { heavyTailDoubts, lostDelayDoubts } from "./delays.ts";
import type { Doubt } from "./doubt.ts";
import { populationQuantities } from "./doubt.ts";
import { probabilityQuantities } from "./probabilities.ts";
import { probeDoubts } from "./probe-doubts.ts";
import { type History, rareEventDoubts } from "./rare-events.ts";
import { roundedTieDoubts } from "./rounded-ties.ts";
import { findUnseen, type Unseen } from "./unseen.ts";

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
  const { compiled, resultLayout, settings } = point;
  const known =
    ties.get(point) ?? roundedTieDoubts(compiled, settings.seed, settings.until ?? Infinity);
  ties.set(point, known);
  return [...lostDelayDoubts(resultLayout, activity, clock), ...known];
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
  estimatePercentiles(layout.rows, raw, tallies, sections, confidence);
  const activity = new Activity(compiled, difference(sample.readings[0], sample.last));
  const own = [...evidence.doubts, ...clockDoubts(point, activity, clock)];
  if (evidence.isDead) return judgementOf(layout, raw, new Map(), own);
  const unseen = findUnseen(layout, raw, activity, { confidence, time: activity.seen.time });
  return judgementOf(
    layout,
    raw,
    unseen.quantities,
    [
      ...own,
      ...rareEventDoubts(layout, activity, history),
      ...heavyTailDoubts(layout, activity),
      ...unseen.doubts,
      ...probeDoubts(compiled, layout, raw).map(({ text, rows }) => ({
        note: text,
        withheld: populationQuantities(layout.rows, rows),
      })),
    ],
    FEW_VISITS_WIDENING,
  );
}
