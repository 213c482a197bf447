// Makes a model of its own from the unfolded net: a place for each colour, and a transition for each binding.

import { combine, combineAll, mapLeaves } from "../expression/formula.ts";
import { printed } from "../expression/print.ts";
import { quoteName } from "../expression/syntax.ts";
import { positionOfColour } from "../model/flat/holdings.ts";
import {
  ALL_COLOURS,
  bindingCountOf,
  contenderOf,
  type FlatLaw,
  type FlatMode,
  type FlatPlace,
  type FlatTransition,
  type Index,
  type Named,
  NONE,
  type TokenCount,
  type Value,
} from "../model/flat/types.ts";
import { boxAround, plus } from "../model/geometry/plane.ts";
import { lawNamed } from "../model/laws/index.ts";
import { ModelError, type Problem } from "../model/problem.ts";
import {
  ARC_KINDS,
  type Expr,
  elementsOf,
  type Id,
  type Law,
  type Model,
  type Point,
  type QueueUse,
  type Timing,
} from "../model/types.ts";
import { ExportBuilder } from "./export-builder.ts";
import { ImportBuilder, unless } from "./import-builder.ts";

const MOST_NODES = 200_000;
const GAP = 140;

interface Copy extends Point {
  readonly id: Id;
  readonly name: string;
}

/** A limit over all its colours, or an order among them, needs them in one place. */
function staysWhole({ capacity, departure, holdings }: FlatPlace): boolean {
  return holdings.length > 1 && (capacity < Infinity || departure !== "any");
}

function limit(count: number): Expr | undefined {
  return count < Infinity ? String(count) : undefined;
}

class UnfoldedBuilder {
  readonly into = new ImportBuilder();
  private readonly taken = new Set<string>();
  private readonly colourIds = new Map<number, Id>();
  private readonly queues = new Map<number, QueueUse>();
  /** By node of the flat net. */
  private readonly places: Copy[][];
  private readonly transitions: Copy[][];

  constructor(
    private readonly out: ExportBuilder,
    bends: readonly Point[],
  ) {
    const { places, transitions, colours } = out.net;
    const positions = new Map(
      [...places, ...transitions].map((node): [Named, Point] => [node, out.positionOf(node)]),
    );
    const { minX, minY, maxX, maxY } = boxAround([...positions.values(), ...bends]);
    const counts = [
      ...places.map(({ holdings }) => holdings.length),
      ...transitions.map(bindingCountOf),
    ];
    const total = counts.reduce((sum, count) => sum + count, 0);
    if (total > MOST_NODES)
      throw new ModelError(
        `The unfolded net has ${total.toLocaleString("en")} nodes, and at most ${MOST_NODES.toLocaleString("en")} are drawn. It can still be run and analysed.`,
      );
    const columns = Math.ceil(Math.sqrt(counts.reduce((most, count) => Math.max(most, count), 1)));
    // The first colours and bindings make one copy of the drawing, the second another beside it, and so on.
    const copies = (node: Named, suffixes: readonly string[]): Copy[] =>
      suffixes.map((suffix, at) => {
        let name =
          suffixes.length > 1 ? `${node.name}_${suffix.replace(/=|, ?/g, "_")}` : node.name;
        while (this.taken.has(name)) name += "_";
        this.taken.add(name);
        const { x = 0, y = 0 } = positions.get(node) ?? {};
        const [across, down] = [
          (at % columns) * (maxX - minX + GAP),
          Math.floor(at / columns) * (maxY - minY + GAP),
        ];
        return { id: this.into.idLike(name), name, x: x + across, y: y + down };
      });
    this.places = places.map((place) =>
      copies(
        place,
        staysWhole(place)
          ? [""]
          : place.holdings.map(({ colour }) => colours[colour]?.name ?? "plain"),
      ),
    );
    this.transitions = transitions.map((transition) =>
      copies(
        transition,
        bindingsOf(transition).map(([{ name }]) =>
          name.slice(name.lastIndexOf(" ", name.indexOf("=")) + 1),
        ),
      ),
    );
    for (const [at, place] of places.entries()) this.addPlace(place, this.places[at]);
    for (const [at, transition] of transitions.entries())
      for (const [index, modes] of bindingsOf(transition).entries())
        this.addTransition(transition, modes, this.transitions[at][index]);
    for (const { name, formula } of out.net.measures)
      this.into.add({
        type: "measure",
        id: this.into.idLike(name),
        name,
        value: printed(formula, (index) => this.index(index)),
      });
    for (const { name, processor, ...own } of out.net.lps) {
      const members = [
        ...own.places.flatMap((at) => this.places[at]),
        ...own.transitions.flatMap((at) => this.transitions[at]),
      ];
      this.into.add({
        type: "lp",
        id: this.into.idLike(name),
        name,
        processor,
        members: members.map(({ id }) => id),
      });
    }
  }

  private addPlace(place: FlatPlace, copies: readonly Copy[]): void {
    for (const [at, copy] of copies.entries()) {
      const holdings = staysWhole(place) ? place.holdings : [place.holdings[at]];
      const { service } = holdings[0];
      this.into.add({
        type: "place",
        ...copy,
        tokens: holdings.map((holding) => ({
          colour: this.colourIn(place, holding.colour),
          initial: String(holding.initial),
          capacity: limit(holding.capacity),
          service:
            holding.service && holding.service !== service ? this.law(holding.service) : undefined,
          priority: unless(holding.priority, 0),
        })),
        capacity: limit(place.capacity),
        departure: unless(place.departure, "any"),
        queueing: service && { queue: this.queue(place.queue), service: this.law(service) },
      });
    }
  }

  private addTransition(transition: FlatTransition, modes: readonly FlatMode[], copy: Copy): void {
    const { places } = this.out.net;
    const { priority, weight } = contenderOf(transition, modes[0]);
    const hasModes = modes.length > 1 || modes[0].weight !== 1 || modes[0].priority !== 0;
    const guards = modes.map((mode, at) => {
      const tests = [mode.guard];
      for (const kind of ARC_KINDS) {
        for (const { place, colour, count } of mode[kind]) {
          if (colour === ALL_COLOURS && this.places[place].length > 1) {
            tests.push(combine("<", [{ leaf: { place, colour, inQueue: false } }, count]));
            continue;
          }
          const term = {
            mode: hasModes ? `m${at + 1}` : undefined,
            colour: this.colourIn(places[place], colour),
            count: this.text(count),
          };
          const ends = { place: this.copyOf(place, colour).id, transition: copy.id };
          // An arc inside one copy of the drawing keeps its bends.
          const from = this.shiftOf(places[place], this.copyOf(place, colour));
          const by = this.shiftOf(transition, copy);
          const bends =
            from.x === by.x && from.y === by.y
              ? this.out.bendsOf(kind, places[place], transition)
              : [];
          this.into.add({
            type: "arc",
            bends: bends.length > 0 ? bends.map((bend) => plus(bend, by)) : undefined,
            id: this.into.idLike("arc"),
            kind,
            ...ends,
            terms: count === 1 && !term.mode && !term.colour ? undefined : [term],
          });
        }
      }
      return unless(
        this.text(
          combineAll(
            "&&",
            tests.filter((test) => test !== 1),
            1,
          ),
        ),
        "1",
      );
    });
    const drawn = this.out.drawingOf(transition);
    this.into.add({
      type: "transition",
      ...copy,
      rotation: drawn?.type === "transition" ? drawn.rotation : undefined,
      timing: this.timing(transition, modes[0]),
      priority: unless(priority, Number(transition.kind === "immediate")),
      weight: unless(this.text(weight), "1"),
      guard: hasModes ? undefined : guards[0],
      modes: hasModes
        ? modes.map((mode, at) => ({
            id: `m${at + 1}`,
            name: mode.name.replace(/, [^,]*=.*/, "") || `mode${at + 1}`,
            weight: unless(this.text(mode.weight), "1"),
            guard: guards[at],
            delay: mode.delay && this.law(mode.delay),
            priority: unless(mode.priority, 0),
          }))
        : undefined,
    });
  }

  private shiftOf(node: Named, { x, y }: Copy): Point {
    const drawn = this.out.drawingOf(node) ?? { x, y };
    return { x: Math.round(x - drawn.x), y: Math.round(y - drawn.y) };
  }

  private timing({ kind, servers, ageMemory, queue }: FlatTransition, { delay }: FlatMode): Timing {
    if (kind === "immediate" || !delay) return { kind: "immediate" };
    const timed = { delay: this.law(delay), servers: unless(this.text(servers), "1") };
    if (kind === "race") return { kind, ...timed, memory: ageMemory ? "age" : undefined };
    return queue === NONE
      ? { kind, ...timed }
      : { kind, delay: timed.delay, queue: this.queue(queue) };
  }

  private queue(index: number): QueueUse {
    const { name, discipline, servers, quantum } = this.out.net.queues[index];
    const use = this.queues.get(index) ?? {
      shared: this.into.add({
        type: "queue",
        id: this.into.idLike(`queue ${name}`),
        name,
        discipline,
        servers: unless(this.text(servers), "1"),
        quantum: limit(quantum),
      }).id,
    };
    this.queues.set(index, use);
    return use;
  }

  private colourIn(place: FlatPlace, index: number): Id | undefined {
    const colour = staysWhole(place) ? this.out.net.colours[index] : undefined;
    if (colour && !this.colourIds.has(index))
      this.colourIds.set(index, this.into.add({ ...colour, id: this.into.idLike(colour.name) }).id);
    return colour && this.colourIds.get(index);
  }

  private copyOf(place: number, colour: number): Copy {
    return (
      this.places[place][positionOfColour(this.out.net.places[place], colour)] ??
      this.places[place][0]
    );
  }

  private law({ kind, args, shift }: FlatLaw): Law {
    const { fields } = lawNamed(kind);
    const length = args.length / fields.length;
    const entries = fields.map(({ name, initial }, at) => {
      const own = args.slice(at * length, (at + 1) * length).map((arg) => this.text(arg));
      return [name, Array.isArray(initial) ? own : own[0]];
    });
    return { kind, args: Object.fromEntries(entries), shift: unless(this.text(shift), "0") };
  }

  private text(value: Value): Expr {
    const { places, colours } = this.out.net;
    const split = mapLeaves(value, (leaf): Value => {
      const place = places[leaf.place];
      if (leaf.colour !== ALL_COLOURS)
        return positionOfColour(place, leaf.colour) < 0 ? 0 : { leaf };
      return staysWhole(place)
        ? { leaf }
        : combineAll(
            "+",
            place.holdings.map(({ colour }) => ({ leaf: { ...leaf, colour } })),
            0,
          );
    });
    return printed(split, ({ place, colour, inQueue }: TokenCount) => {
      const name = quoteName(this.copyOf(place, colour).name);
      const which = this.colourIn(places[place], colour)
        ? `[${quoteName(colours[colour].name)}]`
        : "";
      return `#${inQueue ? `queue(${name})` : name}${which}`;
    });
  }

  private index(index: Index): Expr {
    if (index.kind === "mean") return `E{${this.text(index.value)}}`;
    const condition = index.condition === 1 ? "" : ` | ${this.text(index.condition)}`;
    return `(${this.transitions[index.transition].map(({ name }) => `X{${quoteName(name)}${condition}}`).join(" + ")})`;
  }
}

/** The modes of each. */
function bindingsOf({ modes }: FlatTransition): FlatMode[][] {
  const bindings: FlatMode[][] = [];
  for (const mode of modes) {
    const index = mode.binding?.index ?? 0;
    bindings[index] ??= [];
    bindings[index].push(mode);
  }
  return bindings;
}

/** Throws a `ModelError` if the model is at fault, or too large to draw. */
export function unfoldedModel(model: Model): { model: Model; problems: Problem[] } {
  const out = new ExportBuilder(model, "The unfolded net");
  const { elements } = new UnfoldedBuilder(
    out,
    elementsOf(model, "arc").flatMap(({ bends = [], subnet }) => (subnet ? [] : bends)),
  ).into.finish("").model;
  out.warnOfExtras([], ["measure", "lp"], true);
  return {
    model: { name: `${model.name}, unfolded`, description: model.description, elements },
    problems: out.finish("").problems,
  };
}
