import { type Names, resolve } from "../../../expression/formula.ts";
import { isLoneNumber } from "../../../expression/number.ts";
import { parse } from "../../../expression/parse.ts";
import { ExpressionError, type MarkingRef, type Span } from "../../../expression/syntax.ts";
import { headOf } from "../../path.ts";
import type { Expr, Instance, Path } from "../../types.ts";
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

  constructor(index: NameIndex, entered: readonly Path[] = []) {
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

  read(source: Expr, countsTokens: boolean, isMeasure = false): Evaluation {
    if (isLoneNumber(source)) return { kind: "constant", value: Number(source) };
    const names: Names<unknown> = {
      parameter: (name, span) => this.parameter(name, span),
      marking: (ref) => (countsTokens ? this.checkMarking(ref) : refuseMarking(ref)),
    };
    const index: Names<unknown>["index"] = (syntax) => {
      const inner = syntax.kind === "mean" ? syntax.value : syntax.condition;
      return { leaf: inner && resolve(inner, names) };
    };
    try {
      const formula = resolve(parse(source), isMeasure ? { ...names, index } : names);
      return typeof formula === "number"
        ? { kind: "constant", value: formula }
        : { kind: "varies" };
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      return { kind: "fault", message: error.message, span: error.span };
    }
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

  private checkMarking(ref: MarkingRef & Span): void {
    const routes = this.outward()
      .map(({ sheet }) => routesTo(this.index, sheet, ref.place))
      .find((found) => found.length > 0);
    if (!routes) throw new ExpressionError(`There is no place ${ref.place}.`, ref);
    if (routes.length > 1)
      throw new ExpressionError(`Several places are named ${ref.place}. Rename one.`, ref);
    const place = routes[0].at(-1)?.node;
    if (ref.inQueue && place?.type === "place" && !place.queueing)
      throw new ExpressionError(`Place ${ref.place} has no queue.`, ref);
    if (
      ref.colour !== undefined &&
      this.index.named("colour", undefined, ref.colour).length === 0
    ) {
      throw new ExpressionError(`There is no colour ${ref.colour}.`, ref);
    }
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
