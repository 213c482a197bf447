// Chooses how to find the distribution at a time.

import { nodeCount } from "../graph.ts";
import { grouped } from "../progress.ts";
import { ACCEPTABLE } from "./block-solver.ts";
import { type Distribution, NEGLIGIBLE } from "./distribution.ts";
import type { Effort } from "./effort.ts";
import { extrapolate } from "./extrapolation.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { steadyState } from "./steady-state.ts";
import { Uniformisation } from "./uniformisation.ts";
import type { Chain } from "./vanishing.ts";

/** Jumps: beyond the first it pays to see whether the chain settles, and beyond the second it is stiff. */
const LONG = 3000;
const STIFF = 2e5;

export function transient(chain: Chain, time: number, effort: Effort): Distribution {
  const uniformisation = new Uniformisation(chain, time, effort);
  const { jumps, costPerJump, fewestJumps } = uniformisation;
  if (jumps === 0) return { probability: chain.initial, relativeError: 0 };
  const affordable = Math.floor(effort.limit / costPerJump);
  let limit: Distribution | undefined;
  const settled = (most: number): Distribution | undefined => {
    limit ??= unlessRefused(() => steadyState(chain, effort));
    return limit && uniformisation.settled(limit, Math.min(most, fewestJumps, affordable));
  };
  const found =
    (fewestJumps > LONG ? settled(LONG) : undefined) ??
    (jumps > STIFF ? unlessRefused(() => extrapolate(chain, time, effort)) : undefined) ??
    (jumps <= affordable ? uniformisation.solve() : settled(affordable));
  if (!found || !(found.relativeError <= ACCEPTABLE)) {
    throw new NotSolvableError(
      `Time ${time} is too far for this chain of ${grouped(nodeCount(chain))} markings: its fastest rates take ${grouped(Math.ceil(jumps))} steps to get there, and it has not settled. Try an earlier time, or make the fastest transitions immediate.`,
    );
  }
  // After any time at all, the chain can be in any state.
  return { ...found, probability: found.probability.map((own) => Math.max(own, NEGLIGIBLE)) };
}

function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof NotSolvableError) return undefined;
    throw error;
  }
}
