import { quoteName } from "../../expression/syntax.ts";
import type { ColourClass } from "./classes.ts";

/** The parts of a class as text, with a range wherever the names count up. GreatSPN spells it the same way. */
export function definitionOf(
  names: readonly string[],
  parts: ColourClass["parts"],
  spell: (name: string) => string,
): string {
  const texts = parts.map(({ name, from, to }) => {
    const own = names.slice(from, to);
    const [, prefix, first] = /^([A-Za-z_]*)(\d{1,9})$/.exec(own[0]) ?? [];
    const isRange =
      own.length > 2 && own.every((each, at) => each === `${prefix}${Number(first) + at}`);
    const colours = isRange
      ? `${prefix}{${first}..${Number(first) + own.length - 1}}`
      : `{${own.map(spell).join(", ")}}`;
    return name === undefined ? colours : `${colours} is ${quoteName(name)}`;
  });
  return texts.join(" + ");
}
