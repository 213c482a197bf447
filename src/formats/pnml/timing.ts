import { quoteName } from "../../expression/syntax.ts";
import { exponentialLaw } from "../../model/laws/index.ts";
import type { Expr, Transition } from "../../model/types.ts";
import { unless } from "../import.ts";
import type { XmlElement } from "../xml.ts";
import { labelOf, wholeNumber } from "./labels.ts";

export type Firing = Pick<Transition, "timing" | "priority" | "weight">;

/** PIPE's arithmetic is ours, but it spells a marking `#(P0)` or `#(P0, Red)`, by the place's id. */
export function pipeExpression(
  node: XmlElement,
  source: string,
  placeNames: ReadonlyMap<string, string>,
): Expr {
  if (/\bcap\s*\(/.test(source))
    node.fail("uses cap(), which cannot be read. Write the capacity as a number.");
  return source.replace(/#\(([^(),]*)(?:,([^(),]*))?\)/g, (_, id: string, colour?: string) => {
    const name =
      placeNames.get(id.trim()) ?? node.fail(`reads the place ${id}, which does not exist.`);
    return `#${quoteName(name)}${colour ? `[${quoteName(colour.trim())}]` : ""}`;
  });
}

/** PIPE's `rate` is a weight in a transition that is not timed. */
export function pipeFiring(
  node: XmlElement,
  placeNames: ReadonlyMap<string, string>,
): Firing | undefined {
  const timed = labelOf(node, "timed");
  if (timed === undefined) return undefined;
  if (!/^(true|false)$/i.test(timed))
    node.fail(`has timed "${timed}", which must be true or false.`);
  const rate = pipeExpression(node, labelOf(node, "rate") ?? "1", placeNames);
  if (timed.toLowerCase() === "true") {
    const servers = labelOf(node, "infiniteServer")?.toLowerCase() === "true" ? "inf" : undefined;
    return { timing: { kind: "race", delay: exponentialLaw(rate), servers } };
  }
  return {
    timing: { kind: "immediate" },
    priority: unless(wholeNumber(node, labelOf(node, "priority") ?? "1", "priority"), 1),
    weight: Number(rate) === 1 ? undefined : rate,
  };
}
