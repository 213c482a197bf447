// Checks a PNML net's class, and resolves its reference nodes.

import type { XmlElement } from "../xml.ts";
import { idOf, labelOf } from "./labels.ts";

export function isSymmetric(net: XmlElement, objects: readonly XmlElement[]): boolean {
  return (
    /symmetricnet|pt-hlpng/i.test(net.get("type") ?? "") ||
    objects.some(({ children }) =>
      children.some(({ name }) => name === "hlinitialMarking" || name === "hlinscription"),
    )
  );
}

/** Refuses the nets that would look right and behave wrongly if read as place/transition nets. */
export function checkNetClass(net: XmlElement, objects: readonly XmlElement[]): void {
  if (/highlevelnet/i.test(net.get("type") ?? ""))
    net.fail("is a high-level net (highlevelnet), which cannot be read. Symmetric nets can.");
  for (const object of objects) {
    if (object.name === "place" && (object.get("invariant") ?? object.get("initialMarking")))
      object.fail("makes this a TAPAAL timed-arc net, which cannot be read. Export it as PNML.");
    if (object.name === "transition" && /^XOR$/i.test(labelOf(object, "type") ?? ""))
      object.fail(
        "is one of Yasper's XOR transitions, which cannot be read. Draw one transition for each way through it.",
      );
    if (
      object.name === "transition" &&
      !/^true$/i.test(labelOf(object.all("guard")[0] ?? object, "expression") ?? "true")
    )
      object.fail("has a guard in Python, as SNAKES writes them, which cannot be read.");
    if (object.name === "transition" && !/^\(*true\)*$/i.test(object.get("guard") ?? "true"))
      object.fail("has a guard on data, and data Petri nets cannot be read.");
  }
}

/** The places and transitions by id, also under the ids of the reference nodes that lead to them. */
export function nodesById(objects: readonly XmlElement[]): Map<string, XmlElement> {
  const nodes = new Map<string, XmlElement>();
  for (const object of objects) {
    if (!/^(place|transition|referencePlace|referenceTransition)$/.test(object.name)) continue;
    if (nodes.has(idOf(object))) object.fail("has the id of another node.");
    nodes.set(idOf(object), object);
  }
  for (const start of nodes.values()) {
    const chain = new Set<XmlElement>();
    let node = start;
    while (node.name.startsWith("reference")) {
      if (chain.has(node)) start.fail("is part of a circle of references.");
      chain.add(node);
      node = nodes.get(node.require("ref")) ?? node.fail("refers to a node that does not exist.");
    }
    for (const reference of chain) nodes.set(idOf(reference), node);
  }
  return nodes;
}
