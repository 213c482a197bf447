import { NUMBER } from "../../expression/number.ts";
import { quoteName } from "../../expression/syntax.ts";
import { exponentialLaw } from "../../model/laws/index.ts";
import type { ArcTerm, Expr, Id, Transition } from "../../model/types.ts";
import { type ImportBuilder, unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { blockOf, capacityOf, idOf, labelOf, meaningOf, wholeNumber } from "./labels.ts";

export type Firing = Pick<Transition, "timing" | "priority" | "weight">;

function folded(name: string): string {
  return name.replace(/\s/g, "").toLowerCase();
}

/** What PIPE adds to PNML: colours, parameters, expressions and timing. A net of another tool has none. */
export class PipeExtensions {
  /** PIPE 3 and 4 say of each token class whether it is enabled, and PIPE 2 has no classes. */
  private readonly version: 2 | 4 | 5;
  /** By the names of the token classes. A net with only one has plain tokens. */
  private readonly colours = new Map<string, Id | undefined>([["Default", undefined]]);
  private readonly definitions = new Map<string | undefined, XmlElement>();
  private placesByName: Map<string, XmlElement> | undefined;

  /** `nodes` and `names`, the model's own, are by the file's ids. */
  constructor(
    net: XmlElement,
    private readonly nodes: ReadonlyMap<string, XmlElement>,
    private readonly names: ReadonlyMap<string, string>,
    private readonly into: ImportBuilder,
  ) {
    const tokens = net.all("token");
    this.version = tokens.length === 0 ? 2 : tokens.some((each) => each.get("enabled")) ? 4 : 5;
    for (const token of tokens) {
      const name = token.get("id") ?? "Default";
      const id = tokens.length > 1 ? into.idLike(name) : undefined;
      this.colours.set(name, id);
      const channels = ["red", "green", "blue"].map((channel) =>
        ((token.layout(channel) ?? 0) & 255).toString(16).padStart(2, "0"),
      );
      if (id) into.add({ type: "colour", id, name, tint: `#${channels.join("")}` });
    }
    for (const each of net.all("definition"))
      this.definitions.set(each.get("id") ?? each.get("name"), each);
  }

  get hasColours(): boolean {
    return [...this.colours.values()].some((id) => id !== undefined);
  }

  /** One that counts tokens can be no parameter here. */
  readDefinition(node: XmlElement): void {
    const name = node.get("name") ?? idOf(node);
    const value = this.expression(node, node.require("expression"));
    if (value.includes("#"))
      this.into.warn(`Parameter ${name} counts tokens, so it is written out where it is used.`);
    else this.into.add({ type: "parameter", id: this.into.idLike(name), name, value });
  }

  marking(place: XmlElement): ArcTerm[] {
    const count = this.defined(place, "markingDefinition");
    return count
      ? [{ colour: this.colours.get("Default"), count }]
      : this.counts(place, "initialMarking", "0");
  }

  weights(arc: XmlElement): ArcTerm[] {
    return this.counts(arc, "inscription", arc.get("weight") ?? arc.get("inscription") ?? "1");
  }

  /** Undefined if any token inhibits, and empty if none does. */
  inhibition(arc: XmlElement, id: Id): ArcTerm[] | undefined {
    const terms = this.weights(arc);
    if (this.version === 4 || (this.version === 2 && terms.length > 0)) return terms;
    if (terms.length === 0 || terms.some(({ count }) => count !== "1"))
      this.into.warn(`Inhibitor arc ${id} inhibits on any token, whatever its weights.`, id);
    return undefined;
  }

  /** In PIPE 5 an input arc whose weights all come to 0 disables its transition. */
  guardOf(terms: readonly ArcTerm[]): Expr | undefined {
    const varies = this.version === 5 && terms.every(({ count }) => count.includes("#"));
    return varies ? `${terms.map(({ count }) => count).join(" + ")} > 0` : undefined;
  }

  /** `rate` is a weight in a transition that is not timed. */
  firingOf(node: XmlElement): Firing | undefined {
    const timed = meaningOf(node, "timed");
    if (timed === undefined) return undefined;
    if (!/^(true|false)$/i.test(timed))
      node.fail(`has timed "${timed}", which must be true or false.`);
    const rate =
      this.defined(node, "rateDefinition") ?? this.expression(node, meaningOf(node, "rate") ?? "1");
    if (timed.toLowerCase() === "true") {
      const servers =
        meaningOf(node, "infiniteServer")?.toLowerCase() === "true" ? "inf" : undefined;
      return { timing: { kind: "race", delay: exponentialLaw(rate), servers } };
    }
    return {
      timing: { kind: "immediate" },
      priority: unless(wholeNumber(node, meaningOf(node, "priority") ?? "1", "priority"), 1),
      weight: Number(rate) === 1 ? undefined : rate,
    };
  }

  /** The parameter that a node takes its value from. */
  private defined(node: XmlElement, attribute: string): Expr | undefined {
    const key = blockOf(node, "PIPE")?.get(attribute);
    const definition = key && this.definitions.get(key);
    if (!definition) return undefined;
    const value = this.expression(definition, definition.require("expression"));
    return value.includes("#") ? value : quoteName(definition.get("name") ?? key);
  }

  /** A number, or pairs such as `Red,1,Blue,0`. Zeros are left out. */
  private counts(node: XmlElement, label: string, fallback: string): ArcTerm[] {
    const parts = (meaningOf(node, label) ?? fallback)
      .split(/,(?![^(,]*\))/)
      .map((part) => part.trim());
    const pairs = parts.length === 1 ? ["Default", ...parts] : parts;
    const terms: ArcTerm[] = [];
    for (let at = 0; at < pairs.length; at += 2) {
      const [colour, text = ""] = pairs.slice(at, at + 2);
      if (text === "0") continue;
      if (!this.colours.has(colour))
        node.fail(`has ${label} "${parts.join(",")}", but there is no colour ${colour}.`);
      const isFormula = this.version !== 2 || text.includes("#(");
      const count =
        isFormula && /[(*/+]|\d\s*-/.test(text) && !NUMBER.test(text)
          ? this.weight(node, text, colour)
          : String(wholeNumber(node, text, label));
      if (count !== "0") terms.push({ colour: this.colours.get(colour), count });
    }
    return terms;
  }

  /** PIPE 4 counts only the tokens of the weight's own colour. PIPE 5 drops a fraction. */
  private weight(arc: XmlElement, source: string, colour: string): Expr {
    if (this.version === 4) return this.expression(arc, source, colour);
    const value = this.expression(arc, source);
    return /[/.]/.test(source) ? `floor(${value})` : value;
  }

  /** PIPE's arithmetic is ours, with `#(P0)`, `#(P0, Red)` and `cap(P0)`. PIPE 4 saves a comma as `@`. */
  private expression(node: XmlElement, source: string, usualColour?: string): Expr {
    return source
      .replaceAll("@", ",")
      .replace(
        /(#|\bcap\s*)\(([^(),]*)(?:,([^(),]*))?\)/g,
        (_, kind: string, named: string, given?: string) => {
          const place =
            this.placeNamed(named.trim()) ??
            node.fail(`reads the place ${named}, which does not exist.`);
          if (kind !== "#") return String(capacityOf(place));
          const colour = given?.trim() ?? usualColour;
          const isPlain = !colour || (this.colours.has(colour) && !this.colours.get(colour));
          const name = quoteName(this.names.get(idOf(place)) ?? named);
          return `#${name}${isPlain ? "" : `[${quoteName(colour)}]`}`;
        },
      );
  }

  /** PIPE 5 goes by the id. PIPE 4 goes by the name, without its blanks and in any case. */
  private placeNamed(name: string): XmlElement | undefined {
    this.placesByName ??= new Map(
      [...this.nodes.values()]
        .filter((node) => node.name === "place")
        .map((node) => [folded(labelOf(node, "name") ?? idOf(node)), node] as const)
        .reverse(),
    );
    const [byId, byName] = [this.nodes.get(name), this.placesByName.get(folded(name))];
    return this.version === 4 ? (byName ?? byId) : (byId ?? byName);
  }
}
