/** Offsets into the source text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** `#queue(place)` counts the tokens waiting or in service, and `#all(place)` those and the depository's. */
export const PLACE_PARTS = ["queue", "all"];

/** In a property, `enabled(t)`. The second is GreatSPN's spelling. */
export const ENABLED = ["enabled", "en"];

/** `#place`, `#place[colour]`, or with `#queue(place)` the tokens waiting or in service. */
export interface MarkingRef {
  readonly place: string;
  readonly colour?: string;
  readonly inQueue: boolean;
}

/** What a measure is made of: `E{value}`, `P{condition}`, `X{transition}` and `X{transition | condition}`. */
export type IndexSyntax =
  | { readonly kind: "mean"; readonly value: Syntax }
  | { readonly kind: "throughput"; readonly transition: string; readonly condition?: Syntax };

/** Operators are calls too, named by their symbol. */
export type Syntax = Span &
  (
    | { readonly kind: "number"; readonly value: number }
    | { readonly kind: "name"; readonly name: string }
    | ({ readonly kind: "marking" } & MarkingRef)
    | IndexSyntax
    | { readonly kind: "call"; readonly operator: string; readonly args: readonly Syntax[] }
  );

export class ExpressionError extends Error {
  override readonly name = "ExpressionError";
  readonly span: Span;

  constructor(
    message: string,
    { start, end }: Span,
    /** The parameter that it lacks, if that is the fault. */
    readonly missingParameter?: string,
  ) {
    super(message);
    this.span = { start, end };
  }
}

export const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{M}\p{N}_]*)*/u;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");

/** A name as an expression spells it: bare if it can be, else in double quotes. */
export function quoteName(name: string): string {
  return WHOLE_NAME.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}
