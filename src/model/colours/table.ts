import { parseColourSet } from "../../expression/colour-set.ts";
import { ExpressionError, quoteName } from "../../expression/syntax.ts";
import type { Token } from "../../expression/tokenise.ts";
import type { Colour, ColourSet, Expr, Id, Variable } from "../types.ts";
import {
  type ColourClass,
  coloursOfParts,
  MAX_COLOURS,
  type Parameters,
  tooManyColours,
} from "./classes.ts";
import { TINTS } from "./tints.ts";

/** A colour set as a product of classes. Its tuples are numbered by offset, the last entry fastest. */
export interface Domain {
  readonly id: Id;
  readonly name: string;
  readonly classes: readonly ColourClass[];
  readonly size: number;
}

export interface ColourVariable {
  readonly name: string;
  /** Among all the variables of the model. */
  readonly index: number;
  readonly set: ColourClass;
}

export interface Declarations {
  readonly colours: readonly Colour[];
  readonly sets: readonly ColourSet[];
  readonly variables: readonly Variable[];
}

/** What the id of a colour spells otherwise than its name does. */
const RESERVED = /[%,/@:]/;

/** The position in each class of a tuple. */
export function entriesAt({ classes }: Domain, offset: number): number[] {
  const entries = classes.map(() => 0);
  for (let at = classes.length - 1, rest = offset; at >= 0; at--) {
    entries[at] = rest % classes[at].names.length;
    rest = (rest - entries[at]) / classes[at].names.length;
  }
  return entries;
}

/** The colour sets and variables of a model, worked out. A set with a fault is left out. */
export class ColourTable {
  readonly domains = new Map<Id, Domain>();
  readonly classes: ColourClass[] = [];
  readonly variables = new Map<string, ColourVariable>();
  /** By the id of a set. */
  readonly faults = new Map<Id, ExpressionError>();
  private readonly declared: ReadonlyMap<string, Colour>;

  constructor({ colours, sets, variables }: Declarations, parameter: Parameters) {
    this.declared = new Map(colours.map((colour) => [colour.name, colour]));
    const products: [ColourSet, readonly Token[]][] = [];
    for (const set of sets) {
      this.attempt(set, () => {
        const syntax = parseColourSet(set.definition);
        if ("factors" in syntax) return void products.push([set, syntax.factors]);
        const { id, name } = set;
        const made = {
          id,
          name,
          isCircular: syntax.isCircular,
          ...coloursOfParts(syntax.parts, parameter),
        };
        this.classes.push(made);
        return [made];
      });
    }
    for (const [set, factors] of products)
      this.attempt(set, () => factors.map((factor) => this.factor(factor, sets)));
    for (const { name, domain } of variables) {
      const set = this.classes.find(({ id }) => id === domain);
      if (set && !this.variables.has(name))
        this.variables.set(name, { name, set, index: this.variables.size });
    }
  }

  /** What an arc carries if it says nothing else: for each entry the first variable of its class that is not taken. */
  defaultVariables({ classes }: Domain): (ColourVariable | undefined)[] {
    const free = new Set(this.variables.values());
    return classes.map((set) => [...free].find((each) => each.set === set && free.delete(each)));
  }

  /** As an inscription; undefined if a variable is lacking. */
  defaultTuple(domain: Domain): Expr | undefined {
    const names = this.defaultVariables(domain).flatMap((each) =>
      each ? quoteName(each.name) : [],
    );
    return names.length === domain.classes.length ? `<${names.join(", ")}>` : undefined;
  }

  colourAt(domain: Domain, offset: number): Colour {
    const entries = entriesAt(domain, offset);
    const names = entries.map((position, at) => domain.classes[at].names[position]);
    const first = this.declared.get(names[0]);
    if (first && names.length === 1) return first;
    const name = names.join();
    const isPlain = !names.some((each) => RESERVED.test(each));
    const spelt = isPlain
      ? name
      : names.map((each) => each.replace(new RegExp(RESERVED, "g"), encodeURIComponent));
    const tint = first?.tint ?? TINTS[entries[0] % TINTS.length];
    return { type: "colour", id: `${domain.id}:${spelt}`, name, tint };
  }

  /** Undefined unless the colour with this id is one of the set's. */
  offsetOf(domain: Domain, id: Id): number | undefined {
    const names = id.startsWith(`${domain.id}:`)
      ? id
          .slice(domain.id.length + 1)
          .split(",")
          .map((name) => name.replace(/%(25|2C|2F|40|3A)/g, decodeURIComponent))
      : [...this.declared.values()].flatMap((colour) => (colour.id === id ? colour.name : []));
    const offset = domain.classes.reduce(
      (sum, set, at) => sum * set.names.length + (set.positions.get(names[at]) ?? Number.NaN),
      0,
    );
    return names.length === domain.classes.length && offset >= 0 ? offset : undefined;
  }

  /** A colour of any set. */
  find(id: Id): Colour | undefined {
    for (const domain of this.domains.values()) {
      const offset = this.offsetOf(domain, id);
      if (offset !== undefined) return this.colourAt(domain, offset);
    }
    return undefined;
  }

  private attempt(
    { id, name, definition }: ColourSet,
    read: () => ColourClass[] | undefined,
  ): void {
    try {
      const classes = read();
      if (!classes) return;
      const size = classes.reduce((product, { names }) => product * names.length, 1);
      if (size > MAX_COLOURS) throw tooManyColours(size, { start: 0, end: definition.length });
      this.domains.set(id, { id, name, classes, size });
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      this.faults.set(id, error);
    }
  }

  private factor(token: Token, sets: readonly ColourSet[]): ColourClass {
    const found = this.classes.find(({ name }) => name === token.text);
    if (found) return found;
    const other = sets.find(({ name }) => name === token.text);
    if (!other) throw new ExpressionError(`There is no colour set ${token.text}.`, token);
    const cause = this.faults.has(other.id)
      ? "has an error"
      : "is a product. Name its factors instead";
    throw new ExpressionError(`Colour set ${token.text} ${cause}.`, token);
  }
}
