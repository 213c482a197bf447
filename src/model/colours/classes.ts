// A colour class, and how its definition gives its colours.

import type { PartSyntax } from "../../expression/colour-set.ts";
import { type Names, resolve } from "../../expression/formula.ts";
import { ExpressionError, type Span, type Syntax } from "../../expression/syntax.ts";
import type { Id } from "../types.ts";

export const MAX_COLOURS = 1_000_000;

/** Positions in a class, counted from 0; `to` is exclusive. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** A colour set that is no product. */
export interface ColourClass {
  readonly id: Id;
  readonly name: string;
  readonly isCircular: boolean;
  readonly names: readonly string[];
  readonly positions: ReadonlyMap<string, number>;
  /** A part with a name is a subclass. */
  readonly parts: readonly (Range & { readonly name: string | undefined })[];
}

export type Parameters = Names<never>["parameter"];

export function tooManyColours(count: number, span: Span): ExpressionError {
  const [many, most] = [count, MAX_COLOURS].map((each) => each.toLocaleString("en"));
  return new ExpressionError(`That makes ${many} colours. The limit is ${most}.`, span);
}

function namesIn(part: PartSyntax, parameter: Parameters, before: number): string[] {
  if ("listed" in part) return part.listed.map(({ text }) => text);
  const bound = (syntax: Syntax): number => {
    const value = resolve(syntax, {
      parameter,
      marking(ref) {
        throw new ExpressionError("A colour set is fixed, so it cannot count tokens.", ref);
      },
    });
    if (typeof value === "number" && Number.isSafeInteger(value)) return value;
    throw new ExpressionError(`A range ends at whole numbers, and this is ${value}.`, syntax);
  };
  const [from, to] = [bound(part.from), bound(part.to)];
  if (to < from) throw new ExpressionError(`The range from ${from} to ${to} is empty.`, part);
  const length = to - from + 1;
  if (before + length > MAX_COLOURS) throw tooManyColours(before + length, part);
  return Array.from({ length }, (_, at) => part.prefix + (from + at));
}

export function coloursOfParts(
  syntax: readonly PartSyntax[],
  parameter: Parameters,
): Pick<ColourClass, "names" | "positions" | "parts"> {
  const positions = new Map<string, number>();
  const subclasses = new Set<string>();
  const parts = syntax.map((part) => {
    const from = positions.size;
    for (const name of namesIn(part, parameter, from)) {
      if (positions.has(name)) throw new ExpressionError(`The colour ${name} comes twice.`, part);
      positions.set(name, positions.size);
    }
    const { subclass } = part;
    if (subclass && subclasses.has(subclass.text))
      throw new ExpressionError(`The subclass ${subclass.text} comes twice.`, subclass);
    if (subclass) subclasses.add(subclass.text);
    return { name: subclass?.text, from, to: positions.size };
  });
  return { names: [...positions.keys()], positions, parts };
}

/** The colours of a subclass, or of the whole class if the name is its own. */
export function rangeNamed(set: ColourClass, name: string): Range | undefined {
  const whole = name === "All" || name === set.name;
  return (
    set.parts.find((part) => part.name === name) ??
    (whole ? { from: 0, to: set.names.length } : undefined)
  );
}
