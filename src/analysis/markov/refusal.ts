import { ModelError } from "../../model/problem.ts";
import type { Id } from "../../model/types.ts";

/** A sound net that has no exact solution here. */
export class Refusal extends ModelError {
  constructor(cause: string, element?: Id) {
    super(`${cause} Simulate the net instead.`, element);
  }
}
