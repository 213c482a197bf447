// Reads the definition of a colour set: `circular {a, b} is Hi + s{1..n} is Lo`, or `A * B`.

import { Parser } from "./parse.ts";
import type { Span, Syntax } from "./syntax.ts";
import type { Token } from "./tokenise.ts";

export type PartSyntax = Span & { readonly subclass: Token | undefined } & (
    | { readonly listed: readonly Token[] }
    | { readonly prefix: string; readonly from: Syntax; readonly to: Syntax }
  );

export type ColourSetSyntax =
  | { readonly isCircular: boolean; readonly parts: readonly PartSyntax[] }
  | { readonly factors: readonly Token[] };

class ColourSetParser extends Parser {
  definition(): ColourSetSyntax {
    const isProduct = this.tokens[0].kind === "name" && this.isAhead(1, "*");
    return isProduct
      ? this.all(
          () => ({ factors: this.several("*", () => this.name("the name of a colour set")) }),
          "*",
        )
      : this.all(() => this.colourClass(), "+");
  }

  private colourClass(): ColourSetSyntax {
    const isCircular = this.isAhead(0, "circular", "name");
    if (isCircular) this.position++;
    return { isCircular, parts: this.several("+", () => this.part()) };
  }

  private several<T>(between: string, read: () => T): T[] {
    const items = [read()];
    while (this.accept(between)) items.push(read());
    return items;
  }

  private part(): PartSyntax {
    const { start } = this.next;
    const prefix = this.next.kind === "name" && this.isAhead(1, "{") ? this.name("").text : "";
    if (!this.accept("{"))
      throw this.unexpected("a list such as {a, b} or a range such as c{1..n}");
    const isList = prefix === "" && (this.isAhead(1, ",") || this.isAhead(1, "}"));
    const colours = isList
      ? { listed: this.several(",", () => this.colour()) }
      : this.range(prefix);
    const { end } = this.expect("}");
    const isNamed = this.isAhead(0, "is", "name");
    if (isNamed) this.position++;
    return {
      ...colours,
      subclass: isNamed ? this.name("the name of a subclass") : undefined,
      start,
      end,
    };
  }

  private colour(): Token {
    return this.next.kind === "number" ? this.tokens[this.position++] : this.name("a colour");
  }

  private range(prefix: string): { prefix: string; from: Syntax; to: Syntax } {
    const from = this.expression(0);
    this.expect("..");
    return { prefix, from, to: this.expression(0) };
  }
}

/** Throws an `ExpressionError` that points at the fault. */
export function parseColourSet(source: string): ColourSetSyntax {
  return new ColourSetParser(source).definition();
}
