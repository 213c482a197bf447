// Chooses between elimination and iteration for a block, and refuses it if neither will do.

import { grouped } from "../progress.ts";
import type { Block, Pattern, Solver } from "./block.ts";
import type { Effort } from "./effort.ts";
import { Elimination } from "./elimination.ts";
import { type EliminationPlan, planElimination } from "./elimination-plan.ts";
import { iterativeSolvers } from "./iterative.ts";
import { NotSolvableError } from "./not-solvable.ts";

/** In multiplications: elimination is the first choice up to so many, or so many per edge. */
const CHEAP = 3e7;
const CHEAP_PER_EDGE = 1500;
/** For a larger block, even looking for an order takes long, unless its band is narrow. */
const LARGE = 300_000;
const NARROW = 50;
/** Relative errors: one that is not worth a costly elimination, and the largest that is an answer. */
const GOOD = 1e-7;
export const ACCEPTABLE = 1e-4;

/** Gives the solver of any block with this pattern. */
export function solversFor(pattern: Pattern, effort: Effort): (block: Block) => Solver {
  const { size, source } = pattern;
  const cheap = Math.min(effort.limit, Math.max(CHEAP, CHEAP_PER_EDGE * source.length));
  let plan: EliminationPlan | undefined =
    size <= LARGE || isNarrow(pattern) ? planElimination(pattern, cheap) : undefined;
  const iterativeSolver = iterativeSolvers(effort);
  return (block) => {
    const iterate = iterativeSolver(block);
    let elimination: Elimination | undefined;
    return (inflow) => {
      if (!plan) {
        const iterated = iterate(inflow);
        if (iterated.error <= GOOD) return iterated;
        plan = planElimination(pattern, effort.limit);
        if (!plan && iterated.error <= ACCEPTABLE) return iterated;
      }
      if (!plan) {
        throw new NotSolvableError(
          `The solver cannot prove four digits on this chain of ${grouped(size)} markings: it mixes too slowly for iteration, and is too large for elimination. Fewer tokens or lower capacities would make it smaller.`,
        );
      }
      elimination ??= new Elimination(block, plan, effort);
      return elimination.solve(inflow);
    };
  };
}

function isNarrow({ size, first, source }: Pattern): boolean {
  for (let to = 0; to < size; to++) {
    for (let edge = first[to]; edge < first[to + 1]; edge++)
      if (Math.abs(source[edge] - to) > NARROW) return false;
  }
  return true;
}
