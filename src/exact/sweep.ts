// Solves a net at each point of a sweep, on several workers side by side.

import { version } from "../../package.json";
import { mapConcurrently } from "../experiment/replications/concurrency.ts";
import { resultsCsv } from "../experiment/results/csv.ts";
import type { Conclusion } from "../experiment/results/findings.ts";
import { sweepPoints } from "../experiment/settings/sweeps.ts";
import { ModelError } from "../model/problem.ts";
import type { Model, Sweep } from "../model/types.ts";
import type { ExactResults } from "./results.ts";
import { NO_TABLES } from "./results.ts";
import type { Question, Solved, solvePoint } from "./solve.ts";

export interface PointSolver {
  solve(...args: Parameters<typeof solvePoint>): Promise<ReturnType<typeof solvePoint>>;
  stop(): void;
}

export interface SolvedSweep extends Solved {
  readonly conclusions: readonly Conclusion[];
}

export interface SweepRequest {
  readonly model: Model;
  readonly set?: ReadonlyMap<string, number>;
  readonly sweeps: readonly Sweep[];
  readonly question: Question;
  readonly workers: number;
  startSolver(): PointSolver;
  onPoint?(conclusion: Conclusion): void;
}

export async function solveSweep({
  model,
  set = new Map(),
  sweeps,
  question,
  workers,
  startSolver,
  onPoint,
}: SweepRequest): Promise<SolvedSweep> {
  const started = performance.now();
  const points = sweepPoints({ sweeps });
  const solvers = Array.from({ length: Math.min(workers, points.length) }, startSolver);
  const idle = [...solvers];
  const solved = await mapConcurrently(0, points.length, solvers.length, async (index) => {
    const parameters = points[index];
    const [solver] = idle.splice(-1);
    const answer = await solver.solve(model, new Map([...set, ...parameters]), question);
    idle.push(solver);
    const where = [...parameters].map(([name, value]) => `${name} = ${value}`).join(" and ");
    if ("problems" in answer)
      throw new ModelError(
        answer.problems.map((each) => ({ ...each, message: `With ${where}: ${each.message}` })),
      );
    const conclusions = answer.shown ? [{ index, parameters, ...answer.shown }] : [];
    for (const conclusion of conclusions) onPoint?.(conclusion);
    return { ...answer, conclusions };
  }).finally(() => {
    for (const solver of solvers) solver.stop();
  });
  const results: ExactResults = {
    ...NO_TABLES,
    sweep: solved.map(({ results: { run: _, ...own } }, at) => ({
      parameters: Object.fromEntries(points[at]),
      ...own,
    })),
    states: { tangible: 0, vanishing: 0 },
    relativeError: solved.reduce((most, each) => Math.max(most, each.results.relativeError), 0),
    run: {
      ...solved[0].results.run,
      workers: solvers.length,
      seconds: (performance.now() - started) / 1000,
    },
  };
  const warnings = new Map(
    solved.flatMap((each) => each.warnings.map((warning) => [warning.message, warning] as const)),
  );
  return {
    results,
    warnings: [...warnings.values()],
    conclusions: solved.flatMap((each) => each.conclusions),
  };
}

/** In the columns of a simulation's. */
export function exactCsv(
  conclusions: readonly Conclusion[],
  { at, condition }: Question,
  sweeps?: readonly Sweep[],
): string {
  return resultsCsv(conclusions, { method: "exact", version, at, condition, sweeps });
}

/** One for each point of a sweep, and else one. */
export function conclusionsOf(solved: Solved | SolvedSweep): readonly Conclusion[] {
  if ("conclusions" in solved) return solved.conclusions;
  return solved.shown ? [{ index: 0, parameters: new Map(), ...solved.shown }] : [];
}
