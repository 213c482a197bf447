import { ModelError } from "../../model/problem.ts";
import type { Id } from "../../model/types.ts";

export const ADVICE = "Simulate the net instead.";

/** A sound net that has no exact solution here. */
export class NotSolvableError extends ModelError {
  constructor(cause: string, element?: Id) {
    super(`${cause} ${ADVICE}`, element);
  }
}
