import { type Names, resolve } from "../../../expression/formula.ts";
import { parseMultiset } from "../../../expression/multiset.ts";
import { isLoneNumber } from "../../../expression/number.ts";
import { parse } from "../../../expression/parse.ts";
import {
  ExpressionError,
  loneColourOf,
  type MarkingRef,
  noSuchColour,
  type Span,
} from "../../../expression/syntax.ts";
import { colourTableOf } from "../../colours/of-draft.ts";
import { type ColourContext, ColourReader } from "../../colours/reader.ts";
import type { ColourTable, Domain } from "../../colours/table.ts";
import type { Multiset } from "../../colours/terms.ts";
import { ALL_COLOURS, type TokenCount } from "../../flat/types.ts";
import { headOf } from "../../path.ts";
import type { Expr, Id, Instance, Path, Place } from "../../types.ts";
import { routesTo } from "./lookup.ts";
import type { NameIndex, SheetId } from "./name-index.ts";

/** What an expression comes to. `varies` means that it depends on the marking. */
export type Evaluation =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "varies" }
  | { readonly kind: "fault"; readonly message: string; readonly span: Span };

export const CELL_PARAMETERS = ["index", "row", "column"];
const MAX_CHAIN = 200;

/**
 * The names in reach on the sheet under edit, as seen through the instances entered. It answers
 * about one expression without flattening the net, and holds only until the next change.
 */
export class EditScope {
  readonly index: NameIndex;
  readonly sheet: SheetId;
  readonly outer: EditScope | undefined;
  private readonly instance: Instance | undefined;
  private readonly cell: readonly number[];
  private readonly values = new Map<string, number | "evaluating">();
  /** How many parameters are being worked out, one inside the other. */
  private chain = 0;
  private token: Domain | undefined;

  constructor(
    index: NameIndex,
    private readonly entered: readonly Path[] = [],
  ) {
    const step = entered.at(-1) ?? "";
    this.index = index;
    this.instance = index.draft.find("instance", headOf(step));
    this.sheet = this.instance?.definition ?? index.draft.find("subnet", step)?.id;
    this.outer = this.sheet === undefined ? undefined : new EditScope(index, entered.slice(0, -1));
    this.cell = (step.split("@")[1] ?? "0.0").split(".").map(Number);
  }

  /** This scope and those around it, innermost first. */
  outward(): EditScope[] {
    return [this, ...(this.outer?.outward() ?? [])];
  }

  /** The parameters that the instance adds to those of its subnet. */
  givenNames(): string[] {
    const overridden = (this.instance?.overrides ?? []).map(({ name }) => name);
    return [...overridden, ...(this.instance?.array ? CELL_PARAMETERS : [])];
  }

  get colours(): ColourTable {
    return colourTableOf(this.index.draft);
  }

  read(source: Expr, countsTokens: boolean, isMeasure = false): Evaluation {
    if (isLoneNumber(source)) return { kind: "constant", value: Number(source) };
    const names = this.names(countsTokens, {
      hasVariables: countsTokens && !isMeasure,
      token: this.token,
    });
    const measured: Names<unknown> = {
      parameter: (name, span) => this.parameter(name, span),
      marking: (ref) => names.marking(ref),
      index(syntax) {
        const inner = syntax.kind === "mean" ? syntax.value : syntax.condition;
        return { leaf: inner && resolve(inner, names) };
      },
    };
    return evaluated(() => resolve(parse(source), isMeasure ? measured : names));
  }

  /** The same, for the service time of a place with a colour set, in which `@` is the token. */
  serving(domain: Id | undefined): EditScope {
    if (domain === undefined) return this;
    const scope = new EditScope(this.index, this.entered);
    scope.token = this.colours.domains.get(domain);
    return scope;
  }

  /** Throws an `ExpressionError`. Only an inscription has variables. */
  multiset(source: Expr, domain: Domain, isInscription: boolean): Multiset {
    return this.names(isInscription, { hasVariables: isInscription }).multiset(
      parseMultiset(source),
      domain,
    );
  }

  private names(countsTokens: boolean, context: ColourContext): ColourReader {
    const { colours } = this;
    const places: Place[] = [];
    const plain: Names<TokenCount> = {
      parameter: (name, span) => this.parameter(name, span),
      marking: (ref) => {
        const place = places.push(countsTokens ? this.checkMarking(ref) : refuseMarking(ref)) - 1;
        return { place, colour: ALL_COLOURS, inQueue: ref.inQueue };
      },
    };
    return new ColourReader(
      colours,
      plain,
      (place) => colours.domains.get(places[place].domain ?? ""),
      context,
    );
  }

  private parameter(name: string, span: Span): number | undefined {
    const known = this.values.get(name);
    if (known === "evaluating")
      throw new ExpressionError(`Parameter ${name} depends on itself.`, span);
    if (known !== undefined) return known;
    if (this.chain >= MAX_CHAIN)
      throw new ExpressionError(`Parameters chain more than ${MAX_CHAIN} deep.`, span);
    this.values.set(name, "evaluating");
    this.chain++;
    try {
      const value = this.ownParameter(name, span);
      if (value !== undefined) this.values.set(name, value);
      return value ?? this.outer?.parameter(name, span);
    } catch (error) {
      // The fault lies in another expression, so point at the name that leads to it.
      throw error instanceof ExpressionError
        ? new ExpressionError(blame(name, error.message), span)
        : error;
    } finally {
      this.chain--;
      if (this.values.get(name) === "evaluating") this.values.delete(name);
    }
  }

  private ownParameter(name: string, span: Span): number | undefined {
    const override = this.instance?.overrides?.findLast((each) => each.name === name);
    if (override)
      return constant(
        override.value,
        (inner) => this.position(inner, span) ?? this.outer?.parameter(inner, span),
      );
    const declared = this.index.named("parameter", this.sheet, name).at(-1);
    return (
      this.position(name, span) ??
      (declared && constant(declared.value, (inner) => this.parameter(inner, span)))
    );
  }

  private position(name: string, span: Span): number | undefined {
    const array = this.instance?.array;
    if (!array || !CELL_PARAMETERS.includes(name)) return undefined;
    const [row, column] = this.cell;
    if (name !== "index") return name === "row" ? row : column;
    return row * constant(array.columns, (inner) => this.outer?.parameter(inner, span)) + column;
  }

  private checkMarking(ref: MarkingRef & Span): Place {
    const routes = this.outward()
      .map(({ sheet }) => routesTo(this.index, sheet, ref.place))
      .find((found) => found.length > 0);
    if (!routes) throw new ExpressionError(`There is no place ${ref.place}.`, ref);
    if (routes.length > 1)
      throw new ExpressionError(`Several places are named ${ref.place}. Rename one.`, ref);
    const place = routes[0].at(-1)?.node;
    if (place?.type !== "place") throw new ExpressionError(`There is no place ${ref.place}.`, ref);
    if (ref.inQueue && !place.queueing)
      throw new ExpressionError(`Place ${ref.place} has no queue.`, ref);
    if (ref.colours && this.index.named("colour", undefined, loneColourOf(ref) ?? "").length === 0)
      throw noSuchColour(ref);
    return place;
  }
}

export function evaluated(read: () => unknown): Evaluation {
  try {
    const value = read();
    return typeof value === "number" ? { kind: "constant", value } : { kind: "varies" };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return { kind: "fault", message: error.message, span: error.span };
  }
}

function refuseMarking(span: Span): never {
  throw new ExpressionError("This is fixed before the run, so it cannot count tokens.", span);
}

function constant(source: Expr, parameter: (name: string) => number | undefined): number {
  return Number(resolve(parse(source), { parameter, marking: refuseMarking }));
}

function blame(name: string, message: string): string {
  return message.startsWith("Parameter") ? message : `Parameter ${name} has an error: ${message}`;
}
