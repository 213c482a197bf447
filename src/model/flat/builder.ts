import { combine, leavesOf } from "../../expression/formula.ts";
import {
  ExpressionError,
  loneColourOf,
  type MarkingRef,
  noSuchColour,
  type Span,
} from "../../expression/syntax.ts";
import type { Domain } from "../colours/table.ts";
import type { Problem } from "../problem.ts";
import {
  type ArcKind,
  type Colour,
  type Connection,
  type Expr,
  elementsOf,
  type Holding,
  type Id,
  type Model,
  type Path,
  type Place,
  type Transition,
} from "../types.ts";
import { ColouredPlaces } from "./coloured-places.ts";
import { Deduplicator } from "./deduplicator.ts";
import { positionOfColour } from "./holdings.ts";
import { QueueList } from "./queues.ts";
import { type ExpressionSite, Resolver, RULES } from "./resolver.ts";
import { lookUp, type Scope } from "./scope.ts";
import { namedIn, siteOf } from "./sites.ts";
import { NO_ARCS, type OpenTransition, openTransition, priorityFormulaOf } from "./transition.ts";
import {
  ALL_COLOURS,
  type FlatArc,
  type FlatHolding,
  type FlatLaw,
  type FlatPlace,
  type FlatTransition,
  NONE,
  PLAIN,
  type TokenCount,
} from "./types.ts";
import { type BindingCount, type ColouredTransition, Unfolder } from "./unfolder.ts";

type OpenPlace = Omit<FlatPlace, "holdings"> & { holdings: readonly FlatHolding[] };

const ONE_TOKEN: NonNullable<Connection["terms"]> = [{ count: "1" }];
const AMBIGUOUS = -2;
const VARIABLES = { hasVariables: true };

/**
 * Gathers the nodes, queues and arcs of a flat net. Call `declareColours`, `declare`, `define`, `connect`, then `finish`.
 * Lists of arcs and holdings are replaced and never changed, so that nodes can share them and none
 * has the spare room that `push` leaves.
 */
export class NetBuilder {
  readonly resolver = new Resolver((scope, ref) => this.findTokens(scope, ref));
  readonly colours: Colour[];
  /** Present in a net with colour sets, whose transitions are unfolded when all their arcs are there. */
  coloured: ColouredPlaces | undefined;
  readonly folded: ColouredTransition[] = [];
  readonly places: OpenPlace[] = [];
  transitions: readonly FlatTransition[] = [];
  private readonly open: OpenTransition[] = [];
  private readonly queueList = new QueueList(this.resolver);
  readonly queues = this.queueList.queues;
  readonly placeAt = new Map<Path, number>();
  readonly transitionAt = new Map<Path, number>();
  private readonly placeNamed = new Map<string, number>();
  private readonly transitionNames = new Set<string>();
  private readonly declared: Place[] = [];
  private readonly colourWithId: Map<Id, number>;
  /** The law of a queueing place for the colours that have none of their own. */
  private readonly services: (FlatLaw | undefined)[] = [];
  private readonly holdings = new Deduplicator<Place, readonly FlatHolding[]>();
  /** By place: the latest list of arcs that holds nothing but one of its own. */
  private readonly loneArcs: (readonly FlatArc[])[] = [];

  constructor(model: Model) {
    this.colours = elementsOf(model, "colour");
    this.colourWithId = new Map(this.colours.map(({ id }, index) => [id, index]));
  }

  declareColours(model: Model, top: Scope): void {
    const declarations = {
      colours: elementsOf(model, "colour"),
      sets: elementsOf(model, "colour-set"),
      variables: elementsOf(model, "variable"),
    };
    const isColoured = model.elements.some(
      (each) =>
        each.type === "colour-set" ||
        each.type === "variable" ||
        (each.type === "place" && (each.domain ?? each.marking) !== undefined),
    );
    if (isColoured)
      this.coloured = new ColouredPlaces(declarations, this.colours, this.resolver, top);
  }

  /** Numbers the places first, since any expression may count the tokens of any of them. */
  declare(scope: Scope): void {
    for (const place of scope.sheet.place) {
      const { name, path } = namedIn(scope, place);
      const index = this.declared.push(place) - 1;
      this.placeAt.set(path, index);
      this.loneArcs.push(NO_ARCS);
      this.coloured?.declare(siteOf(scope, "Place", place), place);
      if (this.placeNamed.has(name)) this.warnOfTwin(siteOf(scope, "Place", place));
      this.placeNamed.set(name, this.placeNamed.has(name) ? AMBIGUOUS : index);
    }
  }

  define(scope: Scope): void {
    for (const place of scope.sheet.place) this.addPlace(scope, place);
    for (const transition of scope.sheet.transition) this.addTransition(scope, transition);
  }

  /** The two ends may be seen from different scopes, as in the links of an array. */
  connect(arc: Connection, element: Id, placeScope: Scope, scope: Scope): void {
    const places = lookUp(this.placeAt, placeScope, arc.place);
    const transitions = lookUp(this.transitionAt, scope, arc.transition);
    if (places.length === 0 || transitions.length === 0) {
      const [end] = [...places.map((p) => this.places[p]), ...transitions.map((t) => this.open[t])];
      const site = { scope, element, title: end ? `An arc of ${end.name}` : "An arc" };
      const missing = places.length === 0 ? "place" : "transition";
      this.resolver.report(site, "end", `leads to a ${missing} that does not exist. Delete it.`);
    }
    for (const transition of transitions) {
      for (const place of places) this.addArc(arc, element, scope, place, transition);
    }
  }

  /** Gives a place that nothing has told a colour the plain token, shares the final holdings, and unfolds. */
  finish(): ReadonlyMap<Id, BindingCount> {
    this.places.forEach(({ holdings }, place) => {
      if (holdings.length === 0) this.hold(place, PLAIN);
      const open = this.places[place];
      open.holdings = this.holdings.share(this.declared[place], open.holdings);
    });
    const unfolder = this.coloured && new Unfolder(this.coloured, this.resolver);
    this.transitions = unfolder?.unfold(this.folded) ?? this.open;
    return unfolder?.counts ?? new Map();
  }

  private addArc(arc: Connection, element: Id, scope: Scope, place: number, index: number): void {
    const transition = this.open[index];
    const ends = [this.places[place].name, transition.name];
    if (arc.kind === "output") ends.reverse();
    const site = {
      scope,
      element,
      title: `The arc from ${ends[0]} to ${ends[1]}`,
      colours: VARIABLES,
    };
    const { coloured } = this;
    const domain = coloured?.domains[place];
    const inscribe = (source: Expr, mode?: Id): void => {
      const multiset = domain && coloured.multiset(site, "inscription", source, domain, true);
      if (multiset) this.folded[index].arcs.push({ site, kind: arc.kind, place, mode, multiset });
    };
    if (arc.inscription !== undefined) {
      if (this.declared[place].domain === undefined)
        this.resolver.report(
          site,
          "inscription",
          `carries ${arc.inscription}, but ${this.places[place].name} has no colour set. Give it one.`,
        );
      inscribe(arc.inscription);
      return;
    }
    for (const term of arc.terms ?? ONE_TOKEN) {
      const anyColour = arc.kind === "inhibitor" && term.colour === undefined;
      if (domain && !anyColour && term.colour === undefined) {
        const tuple = coloured.table.defaultTuple(domain);
        if (tuple) inscribe(term.count === "1" ? tuple : `(${term.count})${tuple}`, term.mode);
        else
          this.resolver.report(
            site,
            "inscription",
            `has no variable of ${domain.name} to carry. Add one, or name its colours.`,
          );
        continue;
      }
      const count = this.resolver.value(site, "multiplicity", term.count, RULES.count);
      if (count === 0 && arc.kind !== "inhibitor") continue;
      const colour = anyColour ? ALL_COLOURS : this.colourIn(site, domain, term.colour, "error");
      if (colour === undefined) continue;
      if (!anyColour) this.hold(place, colour);
      const modes = transition.modes.filter(({ id }) => (term.mode ?? id) === id);
      if (modes.length === 0)
        this.resolver.report(site, "mode", "names a mode that does not exist.");
      for (const mode of modes) {
        mode[arc.kind] = this.withArc(mode[arc.kind], arc.kind, { place, colour, count });
      }
    }
  }

  private withArc(arcs: readonly FlatArc[], kind: ArcKind, arc: FlatArc): readonly FlatArc[] {
    const { place, colour, count } = arc;
    if (arcs.length === 0) {
      const known = this.loneArcs[place].at(0);
      if (known?.colour !== colour || known.count !== count) this.loneArcs[place] = Array.of(arc);
      return this.loneArcs[place];
    }
    const twin = arcs.findIndex((other) => other.place === place && other.colour === colour);
    if (twin < 0) return arcs.concat(arc);
    const joined = combine(kind === "inhibitor" ? "min" : "+", [arcs[twin].count, count]);
    return arcs.with(twin, { place, colour, count: joined });
  }

  private hold(place: number, colour: number): void {
    const { holdings } = this.places[place];
    if (positionOfColour(this.places[place], colour) >= 0) return;
    const added = emptyHolding(this.declared[place], colour, this.services[place]);
    this.places[place].holdings = holdings.concat(added);
  }

  private addPlace(scope: Scope, place: Place): void {
    const domain = this.coloured?.domains[this.places.length];
    const site = siteOf(scope, "Place", place, domain && { token: domain });
    const named = namedIn(scope, place);
    const service = place.queueing && this.resolver.law(site, place.queueing.service);
    // An empty entry for the plain token says nothing, and would add a row to a coloured place.
    const holdings = place.tokens.flatMap((holding) => {
      const isBare = holding.colour === undefined && Object.keys(holding).length === 1;
      if (isBare && this.resolver.constant(site, "token count", holding.initial, RULES.count) === 0)
        return [];
      const colour = this.colourIn(
        site,
        domain,
        holding.colour,
        holding.initial === "0" ? "warning" : "error",
      );
      return colour === undefined ? [] : this.holding(site, place, holding, colour, service);
    });
    if (new Set(holdings.map(({ colour }) => colour)).size < holdings.length) {
      this.resolver.report(site, "colour", "lists a colour twice. Keep one entry.");
    }
    this.services.push(service);
    this.places.push({
      path: named.path,
      name: named.name,
      element: place.id,
      holdings: this.holdings.share(
        place,
        domain && this.coloured
          ? this.coloured.holdingsOf(
              site,
              place,
              domain,
              holdings,
              emptyHolding(place, PLAIN, service),
            )
          : holdings,
      ),
      capacity: this.capacity(site, place.capacity),
      departure: place.departure ?? "any",
      queue: place.queueing ? this.queueList.indexOf(site, named, place.queueing.queue) : NONE,
    });
  }

  private holding(
    site: ExpressionSite,
    place: Place,
    holding: Holding,
    colour: number,
    service: FlatLaw | undefined,
  ): FlatHolding {
    return {
      colour,
      initial: this.resolver.constant(site, "token count", holding.initial, RULES.count),
      capacity: this.capacity(site, holding.capacity),
      service: service && holding.service ? this.resolver.law(site, holding.service) : service,
      priority: holding.priority ?? 0,
      ...levelsOf(place, holding),
    };
  }

  private capacity(site: ExpressionSite, source: string | undefined): number {
    return source ? this.resolver.constant(site, "capacity", source, RULES.capacity) : Infinity;
  }

  private addTransition(scope: Scope, transition: Transition): void {
    const { resolver, queueList } = this;
    const site = siteOf(scope, "Transition", transition, VARIABLES);
    const named = namedIn(scope, transition);
    if (this.transitionNames.has(named.name)) this.warnOfTwin(site);
    this.transitionNames.add(named.name);
    const surroundings = { resolver, queueList, isColoured: this.coloured !== undefined };
    const { made, guard } = openTransition(surroundings, site, named, transition);
    this.transitionAt.set(named.path, this.open.push(made) - 1);
    if (!this.coloured) return;
    const rule = priorityFormulaOf(transition);
    const priority = rule ? resolver.value(site, "priority", rule, RULES.priority) : made.priority;
    const readsMarking = leavesOf(priority).some(({ place }) => place !== NONE);
    if (readsMarking)
      resolver.report(
        site,
        "priority",
        "has a priority that counts tokens. It may depend on colours alone.",
      );
    this.folded.push({
      site,
      transition: made,
      priority: readsMarking ? 1 : priority,
      guard,
      arcs: [],
    });
  }

  /** Undefined if it is none of the place's colour set, which is reported. */
  private colourIn(
    site: ExpressionSite,
    domain: Domain | undefined,
    id: Id | undefined,
    severity: Problem["severity"],
  ): number | undefined {
    if (domain) {
      const index = this.coloured?.indexIn(domain, id);
      const name =
        id === undefined
          ? "the plain token"
          : (this.colours[this.colourWithId.get(id) ?? -1]?.name ??
            id.slice(id.lastIndexOf(":") + 1));
      if (index === undefined)
        this.resolver.report(
          site,
          "colour",
          `names ${name}, which is no colour of ${domain.name}. Remove it.`,
          severity,
        );
      return index;
    }
    const index = id === undefined ? PLAIN : this.colourWithId.get(id);
    if (index === undefined) this.resolver.report(site, "colour", "names a deleted colour.");
    return index ?? PLAIN;
  }

  private warnOfTwin(site: ExpressionSite): void {
    const text = "shares its name with another, so their results look alike. Rename one.";
    this.resolver.report(site, "name", text, "warning");
  }

  private findTokens(from: Scope, ref: MarkingRef & Span): TokenCount {
    let place: number | undefined;
    for (let scope: Scope | undefined = from; scope && place === undefined; scope = scope.outer) {
      place = this.placeNamed.get(scope.namePrefix + ref.place);
    }
    if (place === undefined) throw new ExpressionError(`There is no place ${ref.place}.`, ref);
    if (place === AMBIGUOUS) {
      throw new ExpressionError(`Several places are named ${ref.place}. Rename one.`, ref);
    }
    if (ref.inQueue && !this.declared[place].queueing) {
      throw new ExpressionError(`Place ${ref.place} has no queue.`, ref);
    }
    if (!ref.colours) return { place, colour: ALL_COLOURS, inQueue: ref.inQueue };
    const colour = this.colours.findIndex(
      ({ id, name }) => name === loneColourOf(ref) && this.colourWithId.has(id),
    );
    if (colour < 0) throw noSuchColour(ref);
    return { place, colour, inQueue: ref.inQueue };
  }
}

function emptyHolding(place: Place, colour: number, service: FlatLaw | undefined): FlatHolding {
  return { colour, initial: 0, capacity: Infinity, service, priority: 0, ...levelsOf(place) };
}

function levelsOf(place: Place, holding?: Holding): Pick<FlatHolding, "stats" | "queueStats"> {
  return {
    stats: holding?.stats ?? place.stats,
    queueStats: holding?.stats ?? place.queueing?.stats ?? place.stats,
  };
}
