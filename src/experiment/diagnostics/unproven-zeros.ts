// What was not seen is not zero. A result that never varied keeps its half-width of 0 only where the
// structure of the net proves it; elsewhere it gets no interval, and a bound if one can be had.

import { Region } from "../../compile/tables.ts";
import { leavesOf } from "../../expression/formula.ts";
import { log } from "../../expression/portable.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { NONE } from "../../model/flat/types.ts";
import { lawNamed } from "../../model/laws/index.ts";
import type { Bounds, Estimates } from "../../stats/estimates.ts";
import { boundsWithoutHits } from "../../stats/proportions.ts";
import { areaOf } from "../collectors/totals.ts";
import type { ResultLayout, Row } from "../results/layout.ts";
import { type Doubt, isConstant } from "./doubt.ts";
import { isAlways } from "./invariant-values.ts";
import { isCondition } from "./probabilities.ts";
import type { Activity } from "./slot-activity.ts";
import { slotOfTotal } from "./slot-activity.ts";

/** How much was looked at. */
export interface Exposure {
  readonly confidence: number;
  /** The model time over which events were counted. */
  readonly time: number;
  /** If each value is that of independent runs at one time: how many. */
  readonly trials?: number;
}

export interface Unseen {
  /** The quantities that get no interval, with the bounds of those that have any. */
  readonly quantities: ReadonlyMap<number, Bounds | undefined>;
  readonly doubts: readonly Doubt[];
}

/** With no random delay and no choice, what one run does not show never happens. */
function isDeterministic({ compiled: { tables } }: Activity): boolean {
  const { laws, regions } = tables;
  const entries = (region: number): number =>
    regions[region * Region.size + Region.conflictEntries];
  for (let region = 1; region < regions.length / Region.size; region++)
    if (entries(region) - entries(region - 1) > 1) return false;
  return laws.every(({ kind }) => kind === "deterministic" || lawNamed(kind).inTurn);
}

export function findUnseen(
  layout: ResultLayout,
  estimates: Estimates,
  activity: Activity,
  exposure: Exposure,
): Unseen {
  const quantities = new Map<number, Bounds | undefined>();
  if (isDeterministic(activity)) return { quantities, doubts: [] };
  const judge = new UnseenJudge(layout, estimates, activity, exposure);
  const asked: Row[] = [];
  for (const row of layout.rows) {
    const before = quantities.size;
    for (const [quantity, bounds] of judge.unseenIn(row)) quantities.set(quantity, bounds);
    if (row.kind === "measure" && quantities.size > before) asked.push(row);
  }
  if (asked.length === 0) return { quantities, doubts: [] };
  const names = asked.map(({ name }) => name);
  const remedy =
    exposure.trials === undefined
      ? "It may be too rare to simulate. Solve the net exactly, or run much longer."
      : "A value is that of the last time, and a throughput that of the last stretch before it. Make more replications, or solve the net exactly.";
  const doubt = {
    note: `No interval for ${listNames(names)}: what ${names.length > 1 ? "they measure" : "it measures"} never varied in the run, and nothing proves that it cannot. ${remedy}`,
    withheld: asked.flatMap(({ value }) => value ?? []),
    wait: { names, why: "has not varied yet" },
  };
  return { quantities, doubts: [doubt] };
}

type Verdict = [quantity: number, bounds: Bounds | undefined];

class UnseenJudge {
  private readonly kernelTotals: number;

  constructor(
    private readonly layout: ResultLayout,
    private readonly estimates: Estimates,
    private readonly activity: Activity,
    private readonly exposure: Exposure,
  ) {
    this.kernelTotals = areaOf(activity.compiled.layout.count);
  }

  unseenIn(row: Row): Verdict[] {
    if (row.kind === "measure") return this.inMeasure(row.value ?? NONE);
    const verdicts: Verdict[] = [];
    const { meanTokens, throughput, arrivalRate, utilisation } = row;
    if (throughput !== undefined && this.isUnseen(throughput))
      verdicts.push([throughput, this.rateBounds()]);
    if (this.isZero(arrivalRate) && this.activity.mayGainTokens(this.slotOf(throughput ?? NONE)))
      verdicts.push([arrivalRate, this.rateBounds()]);
    if (meanTokens !== undefined && this.isUnseen(meanTokens)) {
      const { meanResidence, residenceDeviation, occupancy, placeOccupancy } = row;
      for (const quantity of [
        meanTokens,
        meanResidence,
        residenceDeviation,
        occupancy,
        placeOccupancy,
        utilisation,
      ])
        if (quantity !== undefined && isConstant(this.estimates, quantity))
          verdicts.push([quantity, undefined]);
    }
    if (
      row.kind === "servers" &&
      this.isZero(utilisation) &&
      this.activity.mayServe(this.slotOf(utilisation))
    )
      verdicts.push([utilisation, undefined]);
    return verdicts;
  }

  /** Events that come one at a time and at this rate would have shown. */
  private rateBounds(): Bounds {
    const { confidence, time } = this.exposure;
    return [0, -log(1 - confidence) / time];
  }

  private isZero(quantity: number | undefined): quantity is number {
    return quantity !== undefined && this.estimates.mean[quantity] === 0;
  }

  private slotOf(quantity: number): number {
    return slotOfTotal(this.layout.quantities.numerator[quantity]);
  }

  /** Of a quantity that is one of the kernel's sums over time. */
  private isUnseen(quantity: number): boolean {
    const { activity, estimates } = this;
    const slot = this.slotOf(quantity);
    const isZero = estimates.mean[quantity] === 0;
    if (this.layout.quantities.numerator[quantity] !== areaOf(slot))
      return isZero && activity.mayLoseTokens(slot);
    if (isZero) return !activity.staysEmpty(slot);
    const mayDiffer = (): boolean =>
      this.exposure.trials ? activity.mayChange(slot) : activity.mayChangeUnseen(slot);
    return isConstant(estimates, quantity) && mayDiffer();
  }

  private inMeasure(value: number): Verdict[] {
    const { estimates, layout } = this;
    const formula = layout.quantities.formulas.get(value) ?? 0;
    // A ratio of two zeros has no mean at all.
    if (!isConstant(estimates, value) && !Number.isNaN(estimates.mean[value])) return [];
    const verdicts = leavesOf(formula).flatMap((leaf) => this.inTerm(leaf));
    if (verdicts.length === 0) return [];
    return [[value, typeof formula === "object" && "leaf" in formula ? verdicts[0][1] : undefined]];
  }

  /** One E{}, P{} or X{}. */
  private inTerm(quantity: number): Verdict[] {
    const { activity, estimates, layout, exposure } = this;
    const total = layout.quantities.numerator[quantity];
    const mean = estimates.mean[quantity];
    if (total < this.kernelTotals) {
      const isRate = total !== areaOf(slotOfTotal(total));
      return this.isUnseen(quantity) ? [[quantity, isRate ? this.rateBounds() : undefined]] : [];
    }
    const integral = layout.collectorPlan.integrals.find(({ at }) => at === total);
    if (!integral || !isConstant(estimates, quantity)) return [];
    const { value, transition } = integral;
    const fixed = (slot: number): number | undefined => {
      if (activity.staysEmpty(slot)) return 0;
      return activity.mayChange(slot) ? undefined : Math.round(activity.meanTokens(slot));
    };
    if (transition) {
      const isOpen =
        mean === 0 &&
        activity.mayLoseTokens(transition.slot) &&
        !isAlways(activity.compiled, value, 0, fixed);
      return isOpen ? [[quantity, this.rateBounds()]] : [];
    }
    const isProbability = isCondition(value);
    // Another constant of counts that did vary, such as their sum, is no chance.
    const isSuspect =
      mean === 0 ||
      (isProbability && Math.abs(mean - 1) < 1e-9) ||
      leavesOf(value).some((slot) => activity.mayChangeUnseen(slot));
    if (!isSuspect || isAlways(activity.compiled, value, mean, fixed)) return [];
    const { trials, confidence } = exposure;
    return [
      [quantity, isProbability && trials ? boundsWithoutHits(mean, trials, confidence) : undefined],
    ];
  }
}
