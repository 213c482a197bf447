// Reads the colour classes, variables and multisets of a `gspn` page.

import { MAX_NESTING } from "../../expression/parse.ts";
import type { Expr, Id } from "../../model/types.ts";
import type { ImportBuilder } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { GrammarError, parseTokens, type Term, tokensOf } from "./grammar.ts";
import type { Translator } from "./translate.ts";

const EXPRESSIONS = ["guard", "delay", "weight", "priority", "mult"];
/** A multiset constant is written out wherever it is used, so constants of constants could grow without bound. */
const LONGEST_TEXT = 1_000_000;

export class ColourReader {
  /** A page whose classes nothing uses is an uncoloured net. */
  readonly isColoured: boolean;
  private readonly setIds = new Map<string, Id>();
  private readonly constants = new Map<string, string>();
  private readonly written = new Map<string, Expr>();
  private depth = 0;

  constructor(
    private readonly nodes: readonly XmlElement[],
    arcs: readonly XmlElement[],
    private readonly translator: Translator,
    private readonly into: ImportBuilder,
  ) {
    const variables = new Set(
      nodes.filter(({ name }) => name === "color-var").map((node) => node.require("name")),
    );
    const namesVariable = (element: XmlElement): boolean =>
      EXPRESSIONS.some((attribute) =>
        element
          .get(attribute)
          ?.match(/\w+/g)
          ?.some((word) => variables.has(word)),
      );
    this.isColoured =
      nodes.some((node) => node.name === "place" && node.get("domain")) ||
      (variables.size > 0 && [...nodes, ...arcs].some(namesVariable));
    for (const node of nodes) {
      if (node.name === "constant" && node.get("domain"))
        this.constants.set(node.require("name"), node.require("value"));
      if (node.name === "color-class")
        this.setIds.set(node.require("name"), into.idLike(`set ${node.require("name")}`));
    }
  }

  /** False if the node declares nothing about colours. */
  declare(node: XmlElement): boolean {
    if (!node.name.startsWith("color-"))
      return node.name === "constant" && node.get("domain") !== undefined;
    const name = node.require("name");
    if (!this.isColoured)
      this.into.warn(
        `The colour ${node.name === "color-var" ? "variable" : "class"} ${name} is not used, and is left out.`,
      );
    else if (node.name === "color-var")
      this.into.add({
        type: "variable",
        id: this.into.idLike(name),
        name,
        domain: this.setNamed(node, node.require("domain")),
      });
    else {
      const definition = node
        .require("definition")
        .replace(/^(agent\s+)?((enum|unordered)\b\s*)?/, "")
        .replace(/^ordered\b/, "circular");
      this.into.add({ type: "colour-set", id: this.setNamed(node, name), name, definition });
    }
    return true;
  }

  setNamed(user: XmlElement, name: string): Id {
    return this.setIds.get(name) ?? user.fail(`has the domain ${name}, which does not exist.`);
  }

  /** Whether GreatSPN's unfolder reduces it to a number, to which servers then apply. */
  isReduced(term: Term): boolean {
    if (term.kind === "call") return term.args.every((arg) => this.isReduced(arg));
    return (
      term.kind !== "marking" &&
      !this.nodes.some((node) => node.name === "constant" && node.get("name") === term.text)
    );
  }

  /** In our language. Throws a `GrammarError`. */
  multiset(source: string): Expr {
    const tokens = tokensOf(source);
    let position = 0;
    /** Takes the tokens up to one outside all brackets for which `isEnd` holds. */
    const upTo = (isEnd: (token: string) => boolean): string[] => {
      const start = position;
      for (let open = 0; open > 0 || !isEnd(tokens[position] ?? ""); position++) {
        if (position >= tokens.length) throw new GrammarError("it lacks a tuple such as <x>");
        open += Number("([".includes(tokens[position])) - Number(")]".includes(tokens[position]));
      }
      return tokens.slice(start, position);
    };
    const condition = (): string => {
      if (tokens[position] !== "[") return "";
      position++;
      const inner = upTo((token) => token === "]");
      position++;
      return `[${this.translator.text(parseTokens(inner, "pnpro"), "whole")}]`;
    };
    const isGroup = (): boolean => {
      const start = position++;
      const inner = upTo((token) => token === ")");
      const after = tokens[position + 1] ?? "+";
      position = start;
      return (
        "+-)".includes(after) && inner.some((token) => token === ">" || this.constants.has(token))
      );
    };
    const term = (): string => {
      if (this.constants.has(tokens[position])) return this.constant(tokens[position++]);
      // A bracket after the name of a function is no condition.
      const count = upTo(
        (token) =>
          token === "<" ||
          (token === "[" &&
            !/^(CN|Card|If|M[a-z]+|Pow|Abs|Floor|Ceil|Round)$/.test(tokens[position - 1] ?? "")),
      );
      const before =
        count.length > 0 ? this.translator.text(parseTokens(count, "pnpro"), "whole", 5) : "";
      const guard = condition();
      if (tokens[position++] !== "<") throw new GrammarError("it lacks a tuple such as <x>");
      const entries = upTo((token) => token === ">").join("");
      position++;
      const tuple = entries.replace(/\bSubclass\[(.*?)\]/g, "subclass($1)").replaceAll(",", ", ");
      return `${guard && /\w$/.test(before) && /\D/.test(before) ? `(${before})` : before}${guard}<${tuple}>${condition()}`;
    };
    let text = "";
    while (position < tokens.length) {
      while (tokens[position] === "(" && isGroup()) text += tokens[position++];
      text += term();
      while (tokens[position] === ")") text += tokens[position++];
      if (position < tokens.length && !"+-".includes(tokens[position]))
        throw new GrammarError(`${tokens[position]} is unexpected`);
      if (position < tokens.length) text += ` ${tokens[position++]} `;
      if (text.length > LONGEST_TEXT) throw new GrammarError("it is too long");
    }
    return this.constants.has(source) ? text.slice(1, -1) : text;
  }

  private constant(name: string): Expr {
    if (++this.depth > MAX_NESTING / 2)
      throw new GrammarError(`the constant ${name} depends on itself`);
    const text = this.written.get(name) ?? `(${this.multiset(this.constants.get(name) ?? "")})`;
    this.written.set(name, text);
    this.depth--;
    return text;
  }
}
