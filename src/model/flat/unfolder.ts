import { combine, combineAll } from "../../expression/formula.ts";
import { type Bindings, findBindings, MOST_TRIED } from "../colours/bindings.ts";
import type { ColourVariable } from "../colours/table.ts";
import {
  type ColourRef,
  type Multiset,
  refsIn,
  refsInMultiset,
  variablesAmong,
} from "../colours/terms.ts";
import { ARC_KINDS, type ArcKind, type Id } from "../types.ts";
import type { ColouredPlaces } from "./coloured-places.ts";
import { type ExpressionSite, type Resolver, RULES, type Rule } from "./resolver.ts";
import type { FlatArc, FlatMode, FlatTransition, Value } from "./types.ts";

/** Over all transitions. */
const MAX_BINDINGS = 2_000_000;
const MAX_ARCS = 20_000_000;

export interface InscribedArc {
  readonly site: ExpressionSite;
  readonly kind: ArcKind;
  readonly place: number;
  /** Undefined for every mode. */
  readonly mode: Id | undefined;
  readonly multiset: Multiset;
}

/** A transition before its variables are bound. Its values may hold open leaves. */
export interface ColouredTransition {
  readonly site: ExpressionSite;
  /** With the arcs that name their colours one by one. */
  readonly transition: FlatTransition;
  readonly priority: Value;
  /** The transition's own, which its modes' include. */
  readonly guard: Value;
  readonly arcs: InscribedArc[];
}

export interface BindingCount {
  readonly count: number;
  readonly variables: readonly string[];
}

const NO_ARCS: readonly FlatArc[] = [];
const grouped = (count: number): string => count.toLocaleString("en");

function valuesOfLaw({ delay }: FlatMode): Value[] {
  return delay ? [...delay.args, delay.shift] : [];
}

function refsOf({ transition, priority, arcs }: ColouredTransition): ColourRef[] {
  const values = transition.modes.flatMap((mode) => [
    mode.guard,
    mode.weight,
    ...valuesOfLaw(mode),
    ...ARC_KINDS.flatMap((kind) => mode[kind].map(({ count }) => count)),
  ]);
  return [
    ...[transition.weight, priority, ...values].flatMap(refsIn),
    ...arcs.flatMap(({ multiset }) => refsInMultiset(multiset)),
  ];
}

/** The most arcs that one binding can get from it. */
function widthOf({ terms }: Multiset): number {
  const sizeOf = (entry: Multiset["terms"][number]["entries"][number]): number =>
    entry.reduce((sum, item) => sum + ("range" in item ? item.range.to - item.range.from : 1), 0);
  return terms.reduce(
    (sum, { entries }) => sum + entries.reduce((product, entry) => product * sizeOf(entry), 1),
    0,
  );
}

function joined(arcs: readonly FlatArc[], kind: ArcKind): FlatArc[] {
  const byCell = new Map<string, FlatArc>();
  for (const arc of arcs) {
    const twin = byCell.get(`${arc.place}/${arc.colour}`);
    const count = twin
      ? combine(kind === "inhibitor" ? "min" : "+", [twin.count, arc.count])
      : arc.count;
    byCell.set(`${arc.place}/${arc.colour}`, { ...arc, count });
  }
  return [...byCell.values()];
}

/** Gives each transition of a net with colour sets a mode for each of its bindings. */
export class Unfolder {
  /** By transition of the document, as its first copy has them. */
  readonly counts = new Map<Id, BindingCount>();
  /** In the order of their names. */
  private readonly variables: readonly ColourVariable[];
  /** Of the transition in hand. */
  private own: readonly ColourVariable[] = [];

  constructor(
    private readonly places: ColouredPlaces,
    private readonly resolver: Resolver,
  ) {
    this.variables = [...places.table.variables.values()].sort((a, b) =>
      a.name < b.name ? -1 : 1,
    );
  }

  /** All are counted before any is made, so that a net that is too large is refused at once. */
  unfold(all: readonly ColouredTransition[]): FlatTransition[] {
    const found: Bindings[] = [];
    const variables = all.map((each) => variablesAmong(this.variables, refsOf(each)));
    let [bindings, arcs] = [0, 0];
    for (const [at, each] of all.entries()) {
      const own = findBindings(
        variables[at],
        each.guard,
        this.places.binder,
        MAX_BINDINGS - bindings,
      );
      const width = each.arcs.reduce((sum, { multiset }) => sum + widthOf(multiset), 0);
      bindings += own.count;
      arcs += own.count * width;
      const refusal = refusalOf(own, arcs > MAX_ARCS ? width : 0);
      if (refusal) {
        this.resolver.report(each.site, "bindings", refusal);
        return all.map(neverFiring);
      }
      found.push(own);
    }
    return all.map((each, at) => {
      this.own = variables[at];
      return this.unfolded(each, found[at]);
    });
  }

  private unfolded(coloured: ColouredTransition, bindings: Bindings): FlatTransition {
    const { site, transition, guard } = coloured;
    const weight = this.value(site, "weight", transition.weight, RULES.nonNegative);
    const priority = this.value(site, "priority", coloured.priority, RULES.priority);
    const rest = this.value(site, "guard", combineAll("&&", bindings.rest, 1), RULES.number);
    const makers = transition.modes.map((mode) =>
      this.modeMaker(
        coloured,
        mode,
        mode.guard === guard ? rest : this.value(site, "guard", mode.guard, RULES.number),
      ),
    );
    const modes: FlatMode[] = [];
    let index = 0;
    bindings.forEach(() => {
      if (this.own.length > 0 && rest() === 0) return;
      const binding = { index: index++, weight: weight(), priority: Number(priority()) };
      const name = this.bindingName();
      for (const make of makers) modes.push(make(name, binding));
    });
    if (this.own.length > 0 && !this.counts.has(site.element))
      this.counts.set(site.element, { count: index, variables: this.own.map(({ name }) => name) });
    if (modes.length === 0) {
      if (this.own.length > 0)
        this.resolver.report(
          site,
          "bindings",
          "can never fire: its guard holds for no binding.",
          "warning",
        );
      return neverFiring(coloured);
    }
    const { binding } = modes[0];
    const own = { ...transition, priority: binding?.priority ?? 0 };
    if (index > 1) return { ...own, weight: 1, modes };
    return {
      ...own,
      weight: binding?.weight ?? 1,
      modes: modes.map(({ binding: _, ...mode }) => mode),
    };
  }

  private modeMaker(
    { site, arcs }: ColouredTransition,
    mode: FlatMode,
    guard: () => Value,
  ): (name: string, binding: FlatMode["binding"]) => FlatMode {
    const { delay: law } = mode;
    const weight = this.value(site, "weight", mode.weight, RULES.nonNegative);
    const delay = this.bound(
      valuesOfLaw(mode).flatMap(refsIn),
      () => law && this.resolver.checkedLaw(this.withBinding(site), this.places.binder.law(law)),
    );
    const [input, output, inhibitor] = ARC_KINDS.map((kind) =>
      this.arcs(
        site,
        kind,
        mode[kind],
        arcs.filter((arc) => arc.kind === kind && (arc.mode ?? mode.id) === mode.id),
      ),
    );
    const before = (own: string, name: string): string =>
      own && name ? `${own}, ${name}` : own || name;
    return (name, binding) => ({
      id: before(mode.id, name),
      name: before(mode.name, name),
      weight: weight(),
      guard: guard(),
      delay: delay(),
      priority: mode.priority,
      input: input(),
      output: output(),
      inhibitor: inhibitor(),
      binding,
    });
  }

  private arcs(
    site: ExpressionSite,
    kind: ArcKind,
    listed: readonly FlatArc[],
    inscribed: readonly InscribedArc[],
  ): () => readonly FlatArc[] {
    const parts = [
      ...listed.map((arc) =>
        this.bound(refsIn(arc.count), (): FlatArc[] => {
          const count = this.checked(
            site,
            "multiplicity",
            this.places.binder.value(arc.count),
            RULES.count,
          );
          // An inhibitor arc that a binding gives no tokens is no arc.
          return count === 0 && arc.count !== 0 ? [] : [{ ...arc, count }];
        }),
      ),
      ...inscribed.map((arc) => this.bound(refsInMultiset(arc.multiset), () => this.arcsOf(arc))),
    ];
    if (parts.length < 2) return parts[0] ?? (() => NO_ARCS);
    const all = (): FlatArc[] => NO_ARCS.concat(...parts.map((part) => part()));
    const mayRepeat =
      new Set([...listed, ...inscribed].map(({ place }) => place)).size < parts.length;
    return mayRepeat ? () => joined(all(), kind) : all;
  }

  private arcsOf({ site, place, multiset }: InscribedArc): FlatArc[] {
    const { binder } = this.places;
    const indices = this.places.indicesOf(multiset.domain);
    const arcs: FlatArc[] = [];
    binder.hasOverlapped = false;
    for (const [offset, count] of binder.multiset(multiset)) {
      if (count !== 0)
        arcs.push({
          place,
          colour: indices[offset],
          count: this.checked(site, "multiplicity", count, RULES.count),
        });
    }
    if (binder.hasOverlapped) {
      const text =
        "names a colour twice inside a tuple, where it counts once. To count it twice, as GreatSPN's solvers do, write two tuples.";
      this.resolver.report(this.withBinding(site), "overlap", text, "warning");
    }
    return arcs.length > 0 ? arcs.slice() : arcs;
  }

  private value(site: ExpressionSite, what: string, value: Value, rule: Rule): () => Value {
    return this.bound(refsIn(value), () =>
      this.checked(site, what, this.places.binder.value(value), rule),
    );
  }

  /** What depends on only some of the variables is shared by the bindings that agree on those. */
  private bound<T>(refs: readonly ColourRef[], work: () => T): () => T {
    const named = variablesAmong(this.own, refs);
    return named.length < this.own.length ? this.places.binder.remembering(named, work) : work;
  }

  private checked(site: ExpressionSite, what: string, value: Value, rule: Rule): Value {
    if (typeof value !== "number" || rule.holds(value)) return value;
    return this.resolver.checked(this.withBinding(site), what, value, rule) ?? 1;
  }

  private bindingName(): string {
    const { variables } = this.places.binder;
    return this.own
      .map(({ name, set, index }) => `${name}=${set.names[variables[index]]}`)
      .join(", ");
  }

  private withBinding(site: ExpressionSite): ExpressionSite {
    return this.own.length > 0 ? { ...site, title: `${site.title} (${this.bindingName()})` } : site;
  }
}

/** `width` is given if the net has too many arcs. */
function refusalOf({ gaveUp, count, combinations }: Bindings, width: number): string | undefined {
  const advice = "Make its colour sets smaller, or use fewer variables.";
  if (gaveUp === "too slow")
    return `has ${grouped(combinations)} combinations of colours, and its guard turns down more than ${grouped(MOST_TRIED)} of them one by one. ${advice}`;
  if (gaveUp) {
    const many =
      count === combinations
        ? `${grouped(count)} bindings`
        : `at least ${grouped(count)} bindings among ${grouped(combinations)} combinations`;
    return `has ${many}, which takes the net past the limit of ${grouped(MAX_BINDINGS)}. ${advice}`;
  }
  return width > 0
    ? `has ${grouped(count)} bindings of up to ${grouped(width)} arcs, which takes the net past the limit of ${grouped(MAX_ARCS)} arcs. ${advice}`
    : undefined;
}

/** In place of a transition without bindings, since every transition has a mode. */
function neverFiring({ transition }: ColouredTransition): FlatTransition {
  const delay = transition.modes[0].delay && { kind: "exponential", args: [1], shift: 0 };
  const arcs = { input: NO_ARCS, output: NO_ARCS, inhibitor: NO_ARCS };
  return {
    ...transition,
    weight: 1,
    modes: [{ id: "", name: "", weight: 1, guard: 0, delay, priority: 0, ...arcs }],
  };
}
