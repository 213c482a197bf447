import { quoteName } from "../../expression/syntax.ts";
import { deterministicLaw, exponentialLaw } from "../../model/laws/index.ts";
import type { Expr, Law, Transition } from "../../model/types.ts";
import { unless } from "../import.ts";
import type { XmlElement } from "../xml.ts";
import { labelOf, wholeNumber } from "./labels.ts";

export type Firing = Pick<Transition, "timing" | "priority" | "weight">;

/** Each with its number of parameters. */
const PROM_LAWS = new Map<string, [number, (values: string[]) => Law]>([
  ["EXPONENTIAL", [1, ([rate]) => exponentialLaw(rate)]],
  ["DETERMINISTIC", [1, ([value]) => deterministicLaw(value)]],
  ["UNIFORM", [2, ([min, max]) => ({ kind: "uniform", args: { min, max } })]],
  ["NORMAL", [2, ([mean, deviation]) => ({ kind: "normal", args: { mean, deviation } })]],
]);

/** The annotations of ProM and pm4py. */
export function promFiring(node: XmlElement): Firing | undefined {
  const block = node.all("toolspecific").find((each) => each.get("tool") === "StochasticPetriNet");
  const properties = new Map(
    block?.all("property").map((each) => [each.get("key"), each.text.trim()]),
  );
  const type = properties.get("distributionType");
  if (!type || type === "UNDEFINED") return undefined;
  if (type === "IMMEDIATE") {
    return {
      timing: { kind: "immediate" },
      // Their priorities start at 0.
      priority: unless(1 + wholeNumber(node, properties.get("priority") || "0", "priority"), 1),
      weight: unless(String(node.numberIn(properties.get("weight") || "1", "weight")), "1"),
    };
  }
  const [count, law] =
    PROM_LAWS.get(type) ??
    node.fail(
      `has the law ${type}. Those that can be read are ${[...PROM_LAWS.keys()].join(", ")}.`,
    );
  const values = (properties.get("distributionParameters") ?? "")
    .split(";")
    .filter((text) => text.trim());
  if (values.length !== count)
    node.fail(`has ${values.length} parameters for ${type}, which takes ${count}.`);
  const delay = law(values.map((text) => String(node.numberIn(text.trim(), "the parameter"))));
  return { timing: { kind: "race", delay } };
}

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
