import { expose } from "comlink";
import { type Change, Draft } from "../../../model/draft.ts";
import { flatten, type SymmetricNet } from "../../../model/flatten.ts";
import { errorsIn, type Problem } from "../../../model/problem.ts";
import { hasNoTiming, untimedProblems } from "../../../model/untimed.ts";

export interface CheckResult {
  /** Errors first, and no more than a list can use. */
  readonly problems: readonly Problem[];
  readonly errors: number;
  readonly warnings: number;
  readonly bindings?: SymmetricNet["bindings"];
}

const MOST_LISTED = 1000;

let mirror: Draft | undefined;

const checker = {
  /** Text crosses to a worker several times faster than the objects would. */
  open(json: string): void {
    mirror = new Draft(JSON.parse(json));
  },
  check(changes: readonly Change[]): CheckResult {
    if (!mirror) throw new Error("No model is open.");
    for (const change of changes) mirror.apply(change);
    const model = mirror.toModel();
    const { problems: all, symmetric } = flatten(model);
    const problems = hasNoTiming(model.elements) ? untimedProblems(all) : all;
    const errors = errorsIn(problems);
    const warnings = problems.filter(({ severity }) => severity === "warning");
    return {
      problems: [...errors, ...warnings].slice(0, MOST_LISTED),
      errors: errors.length,
      warnings: warnings.length,
      bindings: symmetric?.bindings,
    };
  },
};

export type Checker = typeof checker;

expose(checker);
