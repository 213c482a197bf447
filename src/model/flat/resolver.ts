import { type Formula, type Names, resolve } from "../../expression/formula.ts";
import { isLoneNumber } from "../../expression/number.ts";
import { parse } from "../../expression/parse.ts";
import {
  ExpressionError,
  type MarkingRef,
  type Span,
  type Syntax,
} from "../../expression/syntax.ts";
import type { ColourContext } from "../colours/reader.ts";
import { lawFault } from "../laws/definition.ts";
import { LAWS, lawNamed } from "../laws/index.ts";
import type { Problem, QuickFix } from "../problem.ts";
import type { Expr, Id, Law } from "../types.ts";
import { Deduplicator } from "./deduplicator.ts";
import type { Scope } from "./scope.ts";
import { type FlatLaw, MAX_TOKENS, type TokenCount, type Value } from "./types.ts";

/** Whose expression is being read: where its names are looked up and who a message blames. */
export interface ExpressionSite {
  readonly scope: Scope;
  readonly element: Id;
  /** Such as "Transition serve". */
  readonly title: string;
  readonly colours?: ColourContext;
}

export interface Rule {
  readonly holds: (value: number) => boolean;
  readonly text: string;
}

function whole(from: number, orInfinite = false): Rule {
  return {
    holds: (value) =>
      (Number.isInteger(value) && value >= from && value <= MAX_TOKENS) ||
      (orInfinite && value === Infinity),
    text: `a whole number from ${from} to ${MAX_TOKENS}${orInfinite ? ", or inf" : ""}`,
  };
}

export const RULES = {
  number: { holds: (value) => !Number.isNaN(value), text: "a number" },
  nonNegative: { holds: (value) => value >= 0 && value < Infinity, text: "0 or more" },
  positive: { holds: (value) => value > 0 && value < Infinity, text: "above 0" },
  count: whole(0),
  size: whole(1),
  priority: whole(0),
  capacity: whole(0, true),
  servers: whole(1, true),
} satisfies Record<string, Rule>;

/** Stands in for a value that has been reported, so that reading goes on to find other faults. */
const STAND_IN = 1;
const STAND_IN_LAW: FlatLaw = { kind: "exponential", args: [STAND_IN], shift: 0 };
const MAX_PARAMETER_CHAIN = 200;

/** Turns the expressions of a model into values, and collects what is wrong with them. */
export class Resolver {
  readonly problems: Problem[] = [];
  private readonly reported = new Set<string>();
  private readonly parsed = new Map<Expr, Syntax>();
  private readonly laws = new Deduplicator<Law, FlatLaw>();
  private chain = 0;
  /** Set in a net with colour sets: adds them to the names that an expression sees. */
  withColours:
    | ((plain: Names<TokenCount>, context: ColourContext) => Names<TokenCount>)
    | undefined;
  private readonly findTokens: (scope: Scope, ref: MarkingRef & Span) => TokenCount;

  constructor(findTokens: (scope: Scope, ref: MarkingRef & Span) => TokenCount) {
    this.findTokens = findTokens;
  }

  /** A fault in a subnet is reported for its first instance alone. */
  report(
    site: ExpressionSite,
    topic: string,
    text: string,
    severity: Problem["severity"] = "error",
    fix?: QuickFix,
  ): void {
    const key = `${site.element}/${topic}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.problems.push({
      severity,
      message: `${site.title} ${text}`,
      element: site.element,
      ...(fix && { fix }),
    });
  }

  /** May depend on the marking; the kernel then checks it whenever it is worked out. */
  value(site: ExpressionSite, what: string, source: Expr, rule: Rule): Value {
    return this.read(site, what, source, rule, true) ?? STAND_IN;
  }

  constant(site: ExpressionSite, what: string, source: Expr, rule: Rule): number {
    const value = this.read(site, what, source, rule, false);
    return typeof value === "number" ? value : STAND_IN;
  }

  law(site: ExpressionSite, law: Law): FlatLaw {
    const definition = LAWS.get(law.kind);
    if (!definition) {
      const known = [...LAWS.keys()].join(", ");
      this.report(site, "law", `has the unknown law ${law.kind}. The laws are ${known}.`);
      return STAND_IN_LAW;
    }
    const lists = definition.fields.map(({ name }) => [law.args[name] ?? ""].flat());
    const length = Array.isArray(definition.fields[0].initial) ? lists[0].length : 1;
    if (length === 0 || lists.some((list) => list.length !== length)) {
      const names = definition.fields.map((field) => field.name).join(" and ");
      this.report(site, "law", `needs equally many ${names} for its ${law.kind} law.`);
      return STAND_IN_LAW;
    }
    const read = definition.fields.flatMap(({ label }, index) =>
      lists[index].map((source) => this.read(site, label.toLowerCase(), source, undefined, true)),
    );
    const shift = law.shift ? this.value(site, "shift", law.shift, RULES.nonNegative) : 0;
    const args = read.filter((arg) => arg !== undefined);
    if (args.length < read.length) return STAND_IN_LAW;
    return this.laws.share(law, this.checkedLaw(site, { kind: law.kind, args, shift }));
  }

  checkedLaw(site: ExpressionSite, law: FlatLaw): FlatLaw {
    const { kind, args, shift } = law;
    if (this.checked(site, "shift", shift, RULES.nonNegative) === undefined) return STAND_IN_LAW;
    const fault = args.every((arg) => typeof arg === "number") && lawFault(lawNamed(kind), args);
    if (!fault) return law;
    this.report(site, "law", `has ${fault}`);
    return STAND_IN_LAW;
  }

  parameter(from: Scope, name: string, span: Span): number | undefined {
    let scope: Scope | undefined = from;
    while (scope && !scope.parameters.has(name)) scope = scope.outer;
    const binding = scope?.parameters.get(name);
    if (!scope || !binding) return undefined;
    if (binding.value === "evaluating") {
      throw new ExpressionError(`Parameter ${name} depends on itself.`, span);
    }
    if (binding.value === "pending") {
      if (this.chain >= MAX_PARAMETER_CHAIN) {
        throw new ExpressionError(`Parameters chain more than ${MAX_PARAMETER_CHAIN} deep.`, span);
      }
      binding.value = "evaluating";
      this.chain++;
      const site = { ...binding, title: `Parameter ${scope.namePrefix}${name}` };
      binding.value = this.constant(site, "value", binding.source, RULES.number);
      this.chain--;
    }
    return binding.value;
  }

  private read(
    site: ExpressionSite,
    what: string,
    source: Expr,
    rule: Rule | undefined,
    readsMarking: boolean,
  ): Value | undefined {
    const value = isLoneNumber(source)
      ? Number(source)
      : this.formula(site, what, source, this.names(site.scope, readsMarking, site.colours));
    return value === undefined || !rule ? value : this.checked(site, what, value, rule);
  }

  /** Undefined if it is a number against the rule, which is reported. */
  checked(site: ExpressionSite, what: string, value: Value, rule: Rule): Value | undefined {
    if (typeof value !== "number" || rule.holds(value)) return value;
    this.report(site, what, `has ${what} ${value}. The ${what} must be ${rule.text}.`);
    return undefined;
  }

  names(scope: Scope, readsMarking: boolean, context: ColourContext = {}): Names<TokenCount> {
    const plain: Names<TokenCount> = {
      parameter: (name, span) => this.parameter(scope, name, span),
      marking: (ref) => {
        if (readsMarking) return this.findTokens(scope, ref);
        throw new ExpressionError("It is fixed before the run, so it cannot count tokens.", ref);
      },
    };
    return this.withColours?.(plain, readsMarking ? context : {}) ?? plain;
  }

  /** Undefined if it has a fault, which is reported. */
  formula<Leaf>(
    site: ExpressionSite,
    what: string,
    source: Expr,
    names: Names<Leaf>,
  ): Formula<Leaf> | undefined {
    return this.reporting(site, what, source, () => resolve(this.syntax(source), names));
  }

  /** Undefined if reading the source throws an `ExpressionError`, which is reported. */
  reporting<T>(site: ExpressionSite, what: string, source: Expr, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const shown = source.length > 60 ? `${source.slice(0, 57)}...` : source;
      const { message, missingParameter: name } = error;
      const fix = name === undefined ? undefined : ({ kind: "add parameter", name } as const);
      this.report(site, what, `has ${what} "${shown}". ${message}`, "error", fix);
      return undefined;
    }
  }

  private syntax(source: Expr): Syntax {
    let syntax = this.parsed.get(source);
    if (!syntax) {
      syntax = parse(source);
      this.parsed.set(source, syntax);
    }
    return syntax;
  }
}
