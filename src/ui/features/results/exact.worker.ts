import { expose } from "comlink";
import { prepare } from "../../../compile/prepare.ts";
import { type ExactRow, exactRows } from "../../../exact/cells.ts";

/** More than a second's work, and little memory beside a run's. */
const MAX_MARKINGS = 400_000;

const solver = {
  /** Answers once the worker has loaded. */
  ready(): void {},
  solve(json: string, at: number | undefined): ExactRow[] {
    return exactRows(prepare(JSON.parse(json)), { at, maxMarkings: MAX_MARKINGS });
  },
};

export type ExactSolverApi = typeof solver;

expose(solver);
