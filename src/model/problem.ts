import type { Id } from "./types.ts";

/** Something wrong with a model or file. The message names the element, the cause and the way out. */
export interface Problem {
  /** An error stops a run; a warning does not. */
  readonly severity: "error" | "warning";
  readonly message: string;
  /** The element to show to the user. */
  readonly element?: Id;
  /** It is only that time would not pass, which is nothing to the untimed game, analysis or export. */
  readonly isTimeless?: boolean;
  readonly fix?: QuickFix;
}

/** A way to mend a problem of an element in one step. */
export type QuickFix =
  | { readonly kind: "add parameter"; readonly name: string }
  /** A measure counts the whole of a queueing place, and not its depository. */
  | { readonly kind: "count all"; readonly place: string }
  /** A transition's arc from a place takes another colour. */
  | { readonly kind: "take colour"; readonly place: Id; readonly from?: Id; readonly to?: Id };

/** A bad model or file, as opposed to a fault of the program. */
export class ModelError extends Error {
  override readonly name = "ModelError";
  readonly problems: readonly Problem[];

  constructor(cause: string | readonly Problem[], element?: Id) {
    const problems: readonly Problem[] =
      typeof cause === "string" ? [{ severity: "error", message: cause, element }] : cause;
    super(problems.map((problem) => problem.message).join("\n"));
    this.problems = problems;
  }
}

export function errorsIn(problems: readonly Problem[]): Problem[] {
  return problems.filter((problem) => problem.severity === "error");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
