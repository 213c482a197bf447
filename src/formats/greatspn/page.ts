import { NUMBER } from "../../expression/number.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import { ModelError } from "../../model/problem.ts";
import type { ArcKind, Expr, Id, Point, Timing, Transition } from "../../model/types.ts";
import { type ImportBuilder, listEach, unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { ColourReader } from "./colours.ts";
import { type Dialect, GrammarError, parseTerm, type Term } from "./grammar.ts";
import { type Context, Translator } from "./translate.ts";

/** Our pixels per unit of GreatSPN's, in which a place is 2 wide. */
export const SCALE = 20;
export const TRANSITION_WIDTHS = new Map([
  ["IMM", 0.3],
  ["EXP", 0.9],
  ["GEN", 0.9],
]);

function pixels(x: number, y: number): Point {
  return { x: Math.round(x * SCALE), y: Math.round(y * SCALE) };
}

/** Reads one `gspn` page. */
export class PageReader {
  private readonly translator: Translator;
  private readonly colours: ColourReader;
  private readonly nodes: readonly XmlElement[];
  private readonly known = new Map<string, { id: Id; kind: string; isColoured: boolean }>();
  /** The transitions whose servers GreatSPN ignores, though their rate counts no tokens. */
  private readonly unserved: string[] = [];

  /** `assigned` gives the values that measures pages hold for templates. */
  constructor(
    private readonly page: XmlElement,
    private readonly assigned: ReadonlyMap<string, string>,
    private readonly into: ImportBuilder,
    private readonly dialect: Dialect,
  ) {
    this.nodes = page.all("nodes").flatMap(({ children }) => children);
    const whole = this.nodes.filter(
      (node) => (node.get("consttype") ?? node.get("type")) === "INTEGER",
    );
    this.translator = new Translator(new Set(whole.map((node) => node.require("name"))));
    this.colours = new ColourReader(this.nodes, page.all("edges", "arc"), this.translator, into);
  }

  read(): void {
    const { page, nodes } = this;
    const fluid = nodes.find((node) => node.get("type")?.startsWith("CONT"));
    fluid?.fail("is fluid, and fluid nets cannot be read.");
    const arcs = page.all("edges", "arc").filter((arc) => this.isAttached(arc));
    const fed = new Set(arcs.filter((arc) => !isInhibitor(arc)).map((arc) => arc.require("head")));
    for (const node of nodes) {
      if (this.colours.declare(node)) continue;
      if (node.name === "place") this.readPlace(node);
      else if (node.name === "transition") this.readTransition(node, fed.has(node.require("name")));
      else if (node.name === "constant" || node.name === "template") this.readParameter(node);
      else if (node.name === "text-box") this.readNote(node);
      else node.fail("is of a kind that cannot be read.");
    }
    for (const arc of arcs) this.readArc(arc);
    if (this.unserved.length > 0)
      this.into.warn(
        `As in GreatSPN, a rate that is no lone number or real parameter has one server: ${listEach(this.unserved)}.`,
      );
  }

  /** One that cannot be read changes nothing in the net, so it is only reported. */
  readMeasures(formulas: readonly XmlElement[]): void {
    const [sources, names] = [new Set<string>(), new Set<string>()];
    for (const formula of formulas) {
      const source = formula.get("expr");
      if (!source || sources.has(source)) continue;
      sources.add(source);
      const comment = formula.get("comment");
      const name = comment === undefined || names.has(comment) ? source : comment;
      names.add(name);
      try {
        const value = this.expression(formula, "expr", source, "real");
        this.into.add({
          type: "measure",
          id: this.into.idLike(`measure ${sources.size}`),
          name,
          value,
        });
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        this.into.warn(`A measure is left out. ${error.message}`);
      }
    }
  }

  /** GreatSPN saves an arc that is drawn with a loose end. */
  private isAttached(arc: XmlElement): boolean {
    const [tail, head] = [arc.get("tail"), arc.get("head")];
    if (tail && head) return true;
    this.into.warn(
      `The arc on line ${arc.line} has no ${head ? "tail" : "head"}, and is left out.`,
    );
    return false;
  }

  /** `use` may throw a `GrammarError`, which becomes an error with the line. */
  private withTerm<T>(
    element: XmlElement,
    what: string,
    source: string,
    use: (term: Term) => T,
  ): T {
    return this.reading(element, what, source, () => use(parseTerm(source, this.dialect)));
  }

  private multiset(element: XmlElement, attribute: string): Expr {
    const source = element.require(attribute);
    return this.reading(element, attribute, source, () => this.colours.multiset(source));
  }

  private reading<T>(element: XmlElement, what: string, source: string, read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      return element.fail(
        `has ${what} "${source.slice(0, 80)}", which cannot be read: ${error.message}.`,
      );
    }
  }

  private expression(
    element: XmlElement,
    attribute: string,
    fallback: string,
    context: Context,
  ): Expr {
    return this.withTerm(element, attribute, element.get(attribute) ?? fallback, (term) =>
      this.translator.text(term, context),
    );
  }

  private declare(node: XmlElement): { id: Id; name: string } {
    const name = node.require("name");
    if (this.known.has(name)) node.fail("has the name of another node.");
    const id = this.into.idLike(name);
    this.known.set(name, { id, kind: node.name, isColoured: node.get("domain") !== undefined });
    return { id, name };
  }

  private readPlace(node: XmlElement): void {
    const domain = node.get("domain");
    const initial = domain ? "0" : this.expression(node, "marking", "0", "whole");
    this.into.add({
      type: "place",
      ...this.declare(node),
      ...pixels((node.layout("x") ?? 0) + 1, (node.layout("y") ?? 0) + 1),
      label: pixels(node.layout("label-x") ?? 0, node.layout("label-y") ?? 1.5),
      domain: domain && this.colours.setNamed(node, domain),
      marking: domain && node.get("marking") && this.multiset(node, "marking"),
      tokens: initial === "0" ? [] : [{ initial }],
    });
  }

  private readTransition(node: XmlElement, hasInput: boolean): void {
    const named = this.declare(node);
    const kind = node.require("type");
    const width = TRANSITION_WIDTHS.get(kind) ?? node.fail(`is of the unknown type ${kind}.`);
    const isImmediate = kind === "IMM";
    const degrees = Math.round(((node.layout("rotation") ?? 0) * 180) / Math.PI);
    this.into.add({
      type: "transition",
      ...named,
      ...pixels(
        (node.layout("x") ?? 0) + width / 2,
        (node.layout("y") ?? 0) + (node.layout("height") ?? 2) / 2,
      ),
      label: pixels(node.layout("label-x") ?? 0, node.layout("label-y") ?? -1.5),
      rotation: unless(((degrees % 180) + 180) % 180, 0),
      timing: isImmediate
        ? { kind: "immediate" }
        : kind === "EXP"
          ? this.exponential(node, hasInput)
          : this.general(node, named.id),
      ...(isImmediate && this.priorityOf(node)),
      weight: isImmediate ? unless(this.expression(node, "weight", "1", "real"), "1") : undefined,
      guard: unless(this.expression(node, "guard", "True", "whole"), "true"),
    });
  }

  /** GreatSPN lets a constant stand for it. */
  private priorityOf(node: XmlElement): Pick<Transition, "priority" | "priorityFormula"> {
    const text = node.get("priority") ?? "1";
    const value = NUMBER.test(text)
      ? undefined
      : this.nodes.find((each) => each.get("name") === text)?.get("value");
    if (value)
      this.into.warn(`The priority ${text} of ${node.require("name")} is fixed at ${value}.`);
    if (this.colours.isColoured && !NUMBER.test(value ?? text))
      return { priorityFormula: this.expression(node, "priority", "1", "whole") };
    return { priority: unless(node.numberIn(value ?? text, "priority"), 1) };
  }

  /** A rate that is more than a lone number or real parameter is the total rate, whatever the servers. */
  private exponential(node: XmlElement, hasInput: boolean): Timing {
    const rate = node.get("delay") ?? "1";
    const isLone = this.withTerm(
      node,
      "delay",
      rate,
      (term) =>
        (this.colours.isColoured && this.colours.isReduced(term)) ||
        (!rate.startsWith("(") &&
          (term.kind === "number" || (term.kind === "name" && !this.translator.isWhole(term)))),
    );
    const isInfinite = (node.get("nservers") ?? "Infinite") === "Infinite";
    const servers = isInfinite ? "inf" : this.expression(node, "nservers", "1", "whole");
    const delay = exponentialLaw(this.expression(node, "delay", "1", "real"));
    if (!isLone && hasInput && servers !== "1" && !rate.includes("#"))
      this.unserved.push(node.require("name"));
    return { kind: "race", delay, servers: isLone && hasInput ? unless(servers, "1") : undefined };
  }

  /** One clock with enabling memory, as in GreatSPN's solver for deterministic and stochastic nets. */
  private general(node: XmlElement, id: Id): Timing {
    const law = this.withTerm(node, "delay", node.get("delay") ?? "1", (term) =>
      this.translator.law(term),
    );
    if (law) return { kind: "race", delay: law };
    const delay = this.expression(node, "delay", "1", "real");
    this.into.warn(
      `Transition ${node.require("name")} has the bare delay ${delay}, which is taken as deterministic.`,
      id,
    );
    return { kind: "race", delay: deterministicLaw(delay) };
  }

  private readParameter(node: XmlElement): void {
    const { id, name } = this.declare(node);
    const assigned = this.assigned.get(name);
    const source =
      node.name === "constant" ? node.require("value") : (node.get("last-binding") ?? assigned);
    const context = (node.get("consttype") ?? node.get("type")) === "INTEGER" ? "whole" : "real";
    const value = this.withTerm(node, "value", source ?? "1", (term) =>
      this.translator.text(term, context),
    );
    if (source === undefined)
      this.into.warn(`Template ${name} has no value in the file, and is set to 1.`, id);
    else if (assigned !== undefined && assigned !== source && Number(assigned) !== Number(source)) {
      this.into.warn(
        `Template ${name} is ${value}, as last used in the editor. A measures page has it at ${assigned}.`,
        id,
      );
    }
    this.into.add({ type: "parameter", id, name, value });
  }

  private readNote(node: XmlElement): void {
    const { x: width, y: height } = pixels(node.layout("width") ?? 8, node.layout("height") ?? 4);
    const id = this.into.idLike(node.get("name") ?? "note");
    this.into.add({
      type: "note",
      id,
      ...pixels(node.layout("x") ?? 0, node.layout("y") ?? 0),
      width,
      height,
      text: node.text.trim(),
    });
  }

  private readArc(arc: XmlElement): void {
    const [tail, head] = ["tail", "head"].map(
      (end) =>
        this.known.get(arc.require(end)) ??
        arc.fail(`has the ${end} ${arc.require(end)}, which does not exist.`),
    );
    const kind: ArcKind = isInhibitor(arc)
      ? "inhibitor"
      : tail.kind === "place"
        ? "input"
        : "output";
    const [place, transition] = kind === "output" ? [head, tail] : [tail, head];
    if (place.kind !== "place" || transition.kind !== "transition") {
      arc.fail(
        `from ${arc.require("tail")} to ${arc.require("head")} does not join a place and a transition.`,
      );
    }
    const attribute = arc.get("multiplicity") && !arc.get("mult") ? "multiplicity" : "mult";
    const count = place.isColoured ? "1" : this.expression(arc, attribute, "1", "whole");
    const bends = arc
      .all("point")
      .map((point) => pixels(point.layout("x") ?? 0, point.layout("y") ?? 0));
    this.into.add({
      type: "arc",
      id: this.into.idLike(`${tail.id}>${head.id}`),
      kind,
      place: place.id,
      transition: transition.id,
      terms: count === "1" ? undefined : [{ count }],
      inscription: place.isColoured ? this.multiset(arc, attribute) : undefined,
      bends: bends.length > 0 ? bends : undefined,
    });
  }
}

/** Old versions spell `kind` as `type`. */
function isInhibitor(arc: XmlElement): boolean {
  return (arc.get("kind") ?? arc.get("type")) === "INHIBITOR";
}
