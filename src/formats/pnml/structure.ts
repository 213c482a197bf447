import type { XmlElement } from "../xml.ts";

const HIGH_LEVEL_TYPES = /symmetricnet|highlevelnet|pt-hlpng/i;
/** WoPeD's and JMT's, each with the value that means nothing is set. */
const UNREAD = new Map([
  ["time", /^0$/],
  ["probability", /^1(\.0*)?$/],
  ["trigger", undefined],
  ["timingStrategy", undefined],
  ["firingWeight", undefined],
  ["firingPriority", undefined],
  ["numberOfServers", undefined],
  ["capacity", /^(-1|0)$/],
]);

/** What stands directly on the net and on each of its pages, at any depth. */
export function sheetsOf(parent: XmlElement): (readonly XmlElement[])[] {
  return [parent.children, ...parent.all("page").flatMap(sheetsOf)];
}

/** Refuses the nets that would look right and behave wrongly if read as place/transition nets. */
export function checkNetClass(net: XmlElement, objects: readonly XmlElement[]): void {
  const type = HIGH_LEVEL_TYPES.exec(net.get("type") ?? "")?.[0];
  const unfold = "which cannot be read. Unfold it to a place/transition net first.";
  if (type) net.fail(`is a coloured net (${type}), ${unfold}`);
  for (const object of objects) {
    if (object.children.some(({ name }) => name === "hlinitialMarking" || name === "hlinscription"))
      object.fail(`makes this a coloured (symmetric) net, ${unfold}`);
    if (object.name === "place" && (object.get("invariant") ?? object.get("initialMarking")))
      object.fail("makes this a TAPAAL timed-arc net, which cannot be read. Export it as PNML.");
    if (object.name === "transition" && object.all("delay", "interval").length > 0)
      object.fail("has a firing interval, and time Petri nets cannot be read.");
  }
}

/** The places and transitions by id, also under the ids of the reference nodes that lead to them. */
export function nodesById(objects: readonly XmlElement[]): Map<string, XmlElement> {
  const nodes = new Map<string, XmlElement>();
  for (const object of objects) {
    if (!/^(place|transition|referencePlace|referenceTransition)$/.test(object.name)) continue;
    if (nodes.has(object.require("id"))) object.fail("has the id of another node.");
    nodes.set(object.require("id"), object);
  }
  for (const start of nodes.values()) {
    const chain = new Set<XmlElement>();
    let node = start;
    while (node.name.startsWith("reference")) {
      if (chain.has(node)) start.fail("is part of a circle of references.");
      chain.add(node);
      node = nodes.get(node.require("ref")) ?? node.fail("refers to a node that does not exist.");
    }
    for (const reference of chain) nodes.set(reference.require("id"), node);
  }
  return nodes;
}

/** Tools' annotations that bear on timing or choice and have no counterpart, with the ids that have them. */
export function unreadIn(objects: readonly XmlElement[]): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const object of objects) {
    for (const block of object.all("toolspecific")) {
      for (const { name, text } of block.children) {
        if (!UNREAD.has(name) || UNREAD.get(name)?.test(text.trim())) continue;
        const what = `The ${name} annotations of ${block.get("tool") ?? "another tool"}`;
        if (!found.has(what)) found.set(what, []);
        found.get(what)?.push(object.get("id") ?? object.name);
      }
    }
  }
  return found;
}
