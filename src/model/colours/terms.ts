// What an expression says of colours, with its names looked up but its variables not yet bound.

import { leavesOf } from "../../expression/formula.ts";
import type { TokenCount, Value } from "../flat/types.ts";
import type { ColourClass, Range } from "./classes.ts";
import type { ColourVariable, Domain } from "./table.ts";

/** A variable, an entry of the token in hand or a fixed position, some steps further round its class. */
export interface ColourRef {
  readonly set: ColourClass;
  readonly kind: "variable" | "entry" | "colour";
  readonly index: number;
  readonly steps: number;
}

/** The colours that one entry of a tuple stands for, added and taken away in turn. */
export type Entry = readonly ({ readonly sign: number } & (
  | { readonly colour: ColourRef }
  | { readonly subclassOf: ColourRef }
  | { readonly range: Range }
))[];

export interface Tuple {
  readonly domain: Domain;
  readonly entries: readonly Entry[];
}

export type ColourTerm =
  /** Counted from 1. */
  | { readonly position: ColourRef }
  | { readonly member: ColourRef; readonly range: Range }
  /** The tokens of these colours in the leaf's place. */
  | { readonly tokens: Tuple };

/** A leaf that binding replaces. No finished net has one. */
export interface OpenLeaf extends TokenCount {
  readonly term: ColourTerm;
}

export function termOf(leaf: TokenCount | OpenLeaf): ColourTerm | undefined {
  return "term" in leaf ? leaf.term : undefined;
}

export function isOpen(value: Value): boolean {
  return leavesOf(value).some(termOf);
}

export interface Multiset {
  readonly domain: Domain;
  readonly terms: readonly (Tuple & {
    readonly sign: number;
    readonly count: Value;
    readonly condition: Value;
    readonly filter: Value;
  })[];
}

function refsInTuple({ entries }: Tuple): ColourRef[] {
  return entries
    .flat()
    .flatMap((item) => ("range" in item ? [] : "colour" in item ? item.colour : item.subclassOf));
}

export function refsIn(value: Value): ColourRef[] {
  return leavesOf(value).flatMap((leaf) => {
    const term = termOf(leaf);
    if (!term) return [];
    return "tokens" in term
      ? refsInTuple(term.tokens)
      : "member" in term
        ? term.member
        : term.position;
  });
}

export function refsInMultiset({ terms }: Multiset): ColourRef[] {
  return terms.flatMap((term) => [
    ...refsInTuple(term),
    ...[term.count, term.condition, term.filter].flatMap(refsIn),
  ]);
}

/** Those of `all` that are named, in the order of `all`. */
export function variablesAmong(
  all: readonly ColourVariable[],
  refs: readonly ColourRef[],
): ColourVariable[] {
  const named = new Set(refs.flatMap(({ kind, index }) => (kind === "variable" ? index : [])));
  return all.filter(({ index }) => named.has(index));
}

/** The colour whose position the value is, if it is nothing else. */
export function colourIn(value: Value): ColourRef | undefined {
  const term = typeof value !== "number" && "leaf" in value ? termOf(value.leaf) : undefined;
  return term && "position" in term ? term.position : undefined;
}
