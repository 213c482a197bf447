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
  /** What stands in the brackets: one entry for each class of the place's colour set. */
  readonly colours?: readonly TupleEntry[];
  readonly inQueue: boolean;
}

/** What a measure is made of: `E{value}`, `P{condition}`, `X{transition}` and `X{transition | condition}`. */
export type IndexSyntax =
  | { readonly kind: "mean"; readonly value: Syntax }
  | { readonly kind: "throughput"; readonly transition: string; readonly condition?: Syntax };

/** A set of colours, such as `All - x`. `subclass(x)` stands for the subclass that holds x. */
export type TupleEntry = readonly {
  readonly sign: 1 | -1;
  readonly of: Syntax;
  readonly isSubclass: boolean;
}[];

/** `x++` and `x--`; `position(x)`; `x in Subclass`; and `@`, `@[1]` or `@Class` for an entry of the token in hand. */
export type ColourSyntax =
  | { readonly kind: "step"; readonly of: Syntax; readonly by: number }
  | { readonly kind: "position"; readonly of: Syntax }
  | { readonly kind: "in"; readonly of: Syntax; readonly set: string }
  | { readonly kind: "entry"; readonly set?: string; readonly index?: number };

/** Operators are calls too, named by their symbol. */
export type Syntax = Span &
  (
    | { readonly kind: "number"; readonly value: number }
    | { readonly kind: "name"; readonly name: string }
    | ({ readonly kind: "marking" } & MarkingRef)
    | IndexSyntax
    | ColourSyntax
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

/** The colours of a range without a prefix have numbers for names. */
export function wordOf(syntax: Syntax): string | undefined {
  if (syntax.kind === "number") return String(syntax.value);
  return syntax.kind === "name" ? syntax.name : undefined;
}

/** The one colour that a count names, if its brackets hold nothing else. */
export function loneColourOf({ colours = [] }: MarkingRef): string | undefined {
  const items = colours.flat();
  return items.length === 1 && !items[0].isSubclass ? wordOf(items[0].of) : undefined;
}

/** For a count at a place without a colour set. */
export function noSuchColour(ref: MarkingRef & Span): ExpressionError {
  const name = loneColourOf(ref);
  return new ExpressionError(
    name === undefined
      ? `${ref.place} has no colour set, so name one colour.`
      : `There is no colour ${name}.`,
    ref,
  );
}
