// Horton and Leutenegger's multilevel method. Sweeps even out a distribution among neighbours, and ever
// coarser chains move probability between distant states, which sweeps alone may never do.

import { Aggregation } from "./aggregation.ts";
import { type ClosedBlock, CompensatedSums, scale, sum } from "./block.ts";
import type { Effort } from "./effort.ts";
import { Elimination } from "./elimination.ts";
import { type EliminationPlan, planElimination } from "./elimination-plan.ts";

/** The coarsest chain is eliminated, at no more multiplications than this per edge of the finest. */
const COARSEST_COST = 3;
/** A coarse chain with at most this share of the edges is visited twice, which makes a W-cycle. */
const TWICE = 0.42;
/** The inflow of a state with more edges is summed with compensation. */
const MANY_EDGES = 64;

export class Level {
  private readonly block: ClosedBlock;
  /** By state: the flow that keeps it from underflowing. */
  private readonly floor: Float64Array;
  private readonly effort: Effort;
  private readonly coarsestCost: number;
  private readonly plan: EliminationPlan | undefined;
  private below: { aggregation: Aggregation; level: Level } | undefined;

  constructor(block: ClosedBlock, floor: Float64Array, effort: Effort, coarsestCost?: number) {
    this.block = block;
    this.floor = floor;
    this.effort = effort;
    this.coarsestCost = coarsestCost ?? COARSEST_COST * block.source.length;
    if (coarsestCost !== undefined && 10 * block.source.length <= coarsestCost + 100)
      this.plan = planElimination(block, coarsestCost + 100);
  }

  /** Has the next cycle form its groups anew. */
  regroup(): void {
    this.below = undefined;
  }

  cycle(probability: Float64Array): void {
    if (this.plan) {
      this.eliminate(probability, this.plan);
      return;
    }
    this.smooth(probability);
    this.below ??= this.coarsen(probability);
    const { aggregation, level } = this.below;
    if (aggregation.coarse.size > 1) {
      const mass = aggregation.restrict(probability);
      const wanted = mass.slice();
      level.cycle(wanted);
      if (!level.plan && level.block.source.length <= TWICE * this.block.source.length)
        level.cycle(wanted);
      aggregation.prolong(probability, mass, scale(wanted, sum(mass) / sum(wanted)));
      this.effort.spent += 3 * this.block.source.length;
    }
    this.smooth(probability);
  }

  /** Symmetric Gauss-Seidel: a sweep carries probability far only in its own direction. */
  smooth(probability: Float64Array): void {
    const { size, source } = this.block;
    this.sweep(probability, 0, size, 1);
    this.sweep(probability, size - 1, -1, -1);
    this.effort.spent += 2 * (source.length + 4 * size);
  }

  private sweep(probability: Float64Array, start: number, stop: number, step: number): void {
    const { first, source, rate, total } = this.block;
    const { floor } = this;
    for (let state = start; state !== stop; state += step) {
      const end = first[state + 1];
      let entering = floor[state];
      if (end - first[state] > MANY_EDGES) entering += this.inflow(probability, state);
      else {
        for (let edge = first[state]; edge < end; edge++)
          entering += probability[source[edge]] * rate[edge];
      }
      probability[state] = entering / total[state];
    }
  }

  private inflow(probability: Float64Array, state: number): number {
    const { first, source, rate } = this.block;
    const sums = new CompensatedSums(1);
    for (let edge = first[state]; edge < first[state + 1]; edge++)
      sums.add(0, probability[source[edge]] * rate[edge]);
    return sums.totals()[0];
  }

  private coarsen(probability: Float64Array): Level["below"] & {} {
    const aggregation = new Aggregation(this.block, probability);
    const floor = aggregation.gather(this.floor);
    this.effort.spent += 20 * this.block.source.length;
    return {
      aggregation,
      level: new Level(aggregation.coarse, floor, this.effort, this.coarsestCost),
    };
  }

  /** The floor comes from the likeliest state, so this is the time between two visits to that. */
  private eliminate(probability: Float64Array, plan: EliminationPlan): void {
    const { size, first, source, total } = this.block;
    const likeliest = probability.reduce(
      (best, own, at) => (own > probability[best] ? at : best),
      0,
    );
    const [rate, leak] = [this.block.rate.slice(), new Float64Array(size)];
    for (let edge = first[likeliest]; edge < first[likeliest + 1]; edge++) {
      leak[source[edge]] += rate[edge];
      rate[edge] = 0;
    }
    const inflow = this.floor.slice();
    inflow[likeliest] = probability[likeliest] * total[likeliest];
    const elimination = new Elimination({ size, first, source, rate, leak }, plan, this.effort);
    probability.set(elimination.solve(inflow).time);
  }
}
