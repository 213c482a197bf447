import type { SolveOptions } from "../analysis/markov/solve.ts";
import { prepare } from "../compile/prepare.ts";
import type { ExactResults } from "../exact/results.ts";
import { solve } from "../exact/solve.ts";
import type { Model } from "../model/types.ts";

export function solved(model: Model, options?: SolveOptions): ExactResults {
  return solve(prepare(model), options).results;
}
