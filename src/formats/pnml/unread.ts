import type { XmlElement } from "../xml.ts";
import { TOOL } from "./checksum.ts";
import { labelOf } from "./labels.ts";

const EVERYWHERE = ["name", "graphics", "toolspecific"];
/** What the reader takes from each kind of object. */
const READ = new Map(
  Object.entries({
    place: ["initialMarking", "capacity"],
    transition: ["orientation", "rate", "timed", "infiniteServer", "priority", "delay"],
    arc: ["inscription", "type", "arctype", "arcpath"],
    referencePlace: [],
    referenceTransition: [],
  }),
);
const OTHER_OBJECTS = [...EVERYWHERE, "page", "token", "definition", "labels"];

/** Their blocks are read, or say nothing about what the net does. */
const KNOWN_TOOLS = [TOOL, "StochasticPetriNet", "ProM", "nupn", "org.pnml.tool"];
/** Those of WoPeD's that bear on timing or choice, and are not read. */
const OF_WOPED = ["trigger", "transitionResource"];

const OF_SYMMETRIC_NETS = /<(declaration|type|hlinitialMarking|hlinscription|condition)>/;

function isBlank({ children, text }: XmlElement): boolean {
  return children.length === 0 && text.trim() === "";
}

function inBlock(block: XmlElement): string[] {
  const tool = block.get("tool") ?? "another tool";
  if (block.get("externalClass")) return [`The external classes of ${tool}`];
  if (KNOWN_TOOLS.includes(tool) || isBlank(block)) return [];
  if (tool !== "WoPeD") return [`The annotations of ${tool}`];
  return block.children
    .filter(({ name }) => OF_WOPED.includes(name))
    .map(({ name }) => `The ${name} annotations of WoPeD`);
}

function unreadOf(object: XmlElement): string[] {
  const read: readonly string[] | undefined = READ.get(object.name);
  if (object.name === "toolspecific") return inBlock(object);
  if (!read) return OTHER_OBJECTS.includes(object.name) ? [] : [`The elements <${object.name}>`];
  return object.children.flatMap((label) => {
    if (label.name === "toolspecific") return inBlock(label);
    if (label.name === "delay" && label.all("interval").length === 0) return "The labels <delay>";
    if (label.name === "type" && label.get("domain") === "universal") return [];
    if (EVERYWHERE.includes(label.name) || read.includes(label.name)) return [];
    return labelOf(object, label.name) === "false" ? [] : `The labels <${label.name}>`;
  });
}

/** All that the reader passes over, by kind, with the ids or lines of the objects that have it. */
export function unreadIn(
  objects: readonly XmlElement[],
  isSymmetric: boolean,
): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const object of objects) {
    for (const what of new Set(unreadOf(object))) {
      if (isSymmetric && OF_SYMMETRIC_NETS.test(what)) continue;
      if (!found.has(what)) found.set(what, []);
      found.get(what)?.push(object.get("id") ?? `line ${object.line}`);
    }
  }
  return found;
}
