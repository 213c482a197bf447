import { resolve } from "../../expression/formula.ts";
import { parseMultiset } from "../../expression/multiset.ts";
import { Binder } from "../colours/binder.ts";
import { ColourReader } from "../colours/reader.ts";
import { ColourTable, type Declarations, type Domain, entriesAt } from "../colours/table.ts";
import { isOpen, type Multiset } from "../colours/terms.ts";
import type { Colour, Expr, Id, Place } from "../types.ts";
import { type ExpressionSite, type Resolver, RULES } from "./resolver.ts";
import type { Scope } from "./scope.ts";
import type { FlatHolding, FlatLaw } from "./types.ts";

/** Over all places. */
const MAX_HOLDINGS = 4_000_000;

/** The colour sets of a flat net: gives their colours indices, and their places a holding for each. */
export class ColouredPlaces {
  readonly table: ColourTable;
  readonly binder: Binder;
  /** By place. */
  readonly domains: (Domain | undefined)[] = [];
  private readonly indices = new Map<Domain, Int32Array>();
  private readonly declared: ReadonlyMap<Colour, number>;
  private holdings = 0;

  /** `colours` has the declared ones, and gains those of the sets that are used. */
  constructor(
    declarations: Declarations,
    private readonly colours: Colour[],
    private readonly resolver: Resolver,
    top: Scope,
  ) {
    this.declared = new Map(colours.map((colour, index) => [colour, index]));
    this.table = new ColourTable(declarations, (name, span) => resolver.parameter(top, name, span));
    this.binder = new Binder(this.table, (domain, offset) => this.indicesOf(domain)[offset]);
    this.checkDeclarations(declarations, top);
    resolver.withColours = (plain, context) => {
      const reader = new ColourReader(this.table, plain, (place) => this.domains[place], context);
      if (context.hasVariables || context.token) return reader;
      // Where no colour is in hand, nothing is left to bind later.
      return { ...plain, colours: (syntax) => this.binder.value(resolve(syntax, reader)) };
    };
  }

  /** By the offset of a tuple, its index among the net's colours. */
  indicesOf(domain: Domain): Int32Array {
    const indices =
      this.indices.get(domain) ??
      new Int32Array(domain.size).map((_, offset) => {
        const colour = this.table.colourAt(domain, offset);
        return (
          (domain.classes.length === 1 ? this.declared.get(colour) : undefined) ??
          this.colours.push(colour) - 1
        );
      });
    this.indices.set(domain, indices);
    return indices;
  }

  /** Call it for each place in turn. */
  declare(site: ExpressionSite, { domain: id, marking }: Place): void {
    let domain = id === undefined ? undefined : this.table.domains.get(id);
    if (domain && this.holdings + domain.size > MAX_HOLDINGS) {
      const text = `takes the net past ${MAX_HOLDINGS.toLocaleString("en")} colours of places. Make ${domain.name} smaller.`;
      this.resolver.report(site, "colour set", text);
      domain = undefined;
    } else if (!domain && (id === undefined ? marking : !this.table.faults.has(id))) {
      const text =
        id === undefined
          ? "has a multiset for its marking, but no colour set"
          : "has a colour set that does not exist";
      this.resolver.report(site, "colour set", `${text}. Choose one.`);
    }
    this.holdings += domain?.size ?? 0;
    this.domains.push(domain);
  }

  multiset(
    site: ExpressionSite,
    what: string,
    source: Expr,
    domain: Domain,
    hasVariables: boolean,
  ): Multiset {
    const { resolver, table, domains } = this;
    const read = (): Multiset =>
      new ColourReader(table, resolver.names(site.scope, hasVariables), (place) => domains[place], {
        hasVariables,
      }).multiset(parseMultiset(source), domain);
    return resolver.reporting(site, what, source, read) ?? { domain, terms: [] };
  }

  /** The net's index of a colour that an arc or a holding names, if the set has it. */
  indexIn(domain: Domain, id: Id | undefined): number | undefined {
    return this.indicesOf(domain)[
      (id === undefined ? undefined : this.table.offsetOf(domain, id)) ?? -1
    ];
  }

  /** `listed` are the place's own entries, and `blank` is the holding of a colour without one. */
  holdingsOf(
    site: ExpressionSite,
    place: Place,
    domain: Domain,
    listed: readonly FlatHolding[],
    blank: FlatHolding,
  ): FlatHolding[] {
    const { binder, resolver } = this;
    const own = new Map(listed.map((holding) => [holding.colour, holding]));
    const marking = binder.multiset(
      place.marking
        ? this.multiset(site, "marking", place.marking, domain, false)
        : { domain, terms: [] },
    );
    const byColour = new Set(
      [blank, ...listed]
        .map(({ service }) => service)
        .filter((law) => law && [...law.args, law.shift].some(isOpen)),
    );
    const serviceOf = (law: FlatLaw | undefined, offset: number): FlatLaw | undefined => {
      if (!law || !byColour.has(law)) return law;
      binder.entries = entriesAt(domain, offset);
      return resolver.checkedLaw(site, binder.law(law));
    };
    return Array.from(this.indicesOf(domain), (colour, offset) => {
      const holding = own.get(colour) ?? blank;
      const count = holding.initial + Number(marking.get(offset) ?? 0);
      const at =
        count === 0 ? site : { ...site, title: `${site.title} (${this.colours[colour].name})` };
      const initial = Number(resolver.checked(at, "token count", count, RULES.count) ?? 0);
      const { capacity, priority, stats, queueStats } = holding;
      return {
        colour,
        initial,
        capacity,
        service: serviceOf(holding.service, offset),
        priority,
        stats,
        queueStats,
      };
    });
  }

  private checkDeclarations({ sets, variables }: Declarations, scope: Scope): void {
    const { resolver, table } = this;
    const seen = new Set<string>();
    for (const each of [...sets, ...variables]) {
      const { type, id, name } = each;
      const site = {
        scope,
        element: id,
        title: `${type === "variable" ? "Variable" : "Colour set"} ${name}`,
      };
      if (seen.has(type + name))
        resolver.report(site, "name", "is defined twice. Rename or delete one.");
      seen.add(type + name);
      const fault = table.faults.get(id);
      if (type === "colour-set" && fault)
        resolver.reporting(site, "definition", each.definition, () => {
          throw fault;
        });
      if (type !== "variable") continue;
      if (scope.parameters.has(name) || table.classes.some(({ positions }) => positions.has(name)))
        resolver.report(site, "name", "has the name of a parameter or a colour. Rename one.");
      if (table.domains.get(each.domain)?.classes.length !== 1 && !table.faults.has(each.domain))
        resolver.report(site, "colour set", "needs a colour set that is no product. Choose one.");
    }
  }
}
