import type { Arc, Id, Path, Point } from "../../model/types.ts";
import type { ImportBuilder } from "../import-builder.ts";
import type { Sheet } from "./sheets.ts";

export interface Subprocess {
  readonly sheet: Sheet;
  /** Of its transition. */
  readonly id: string;
  readonly name: string;
  readonly at: Point;
  readonly nodes: readonly Id[];
}

interface Level {
  readonly subnet: Id;
  readonly instance: Id;
  readonly ports: Set<Path>;
}

/** The way to a node from inside the first `depth` of its levels. It is a port of each level after those. */
function pathTo(node: Id, levels: readonly Level[], depth: number): Path {
  return levels.slice(depth).reduceRight((path, { instance, ports }) => {
    ports.add(path);
    return `${instance}/${path}`;
  }, node);
}

/** An arc lies on the innermost sheet that holds both its ends. */
function rerouted(arc: Arc, levelsOf: ReadonlyMap<Id, readonly Level[]>): Arc {
  const [ofPlace, ofTransition] = [arc.place, arc.transition].map((end) => levelsOf.get(end) ?? []);
  const depth = ofPlace.filter((level, at) => level === ofTransition[at]).length;
  return {
    ...arc,
    subnet: ofPlace[depth - 1]?.subnet,
    place: pathTo(arc.place, ofPlace, depth),
    transition: pathTo(arc.transition, ofTransition, depth),
    bends: depth === ofPlace.length && depth === ofTransition.length ? arc.bends : undefined,
  };
}

/** Makes a subnet of each, with an instance where its transition stood. They come outermost first. */
export function foldIntoSubnets(into: ImportBuilder, subprocesses: readonly Subprocess[]): void {
  if (subprocesses.length === 0) return;
  const levelsOn = new Map<Sheet | undefined, readonly Level[]>();
  const levelsOf = new Map<Id, readonly Level[]>();
  const taken = new Set<string>();
  const made = subprocesses.map(({ sheet, id, name: wanted, at, nodes }) => {
    const level = {
      subnet: into.idLike(`${id} subnet`),
      instance: into.idLike(id),
      ports: new Set<Path>(),
    };
    const outer = levelsOn.get(sheet.outer) ?? [];
    const levels = [...outer, level];
    const name = taken.has(wanted) ? `${wanted} (${id})` : wanted;
    taken.add(name);
    levelsOn.set(sheet, levels);
    for (const node of nodes) levelsOf.set(node, levels);
    const subnet = outer.at(-1)?.subnet;
    into.add({
      type: "instance",
      id: level.instance,
      subnet,
      name,
      ...at,
      definition: level.subnet,
    });
    return { name, level };
  });
  for (const [at, element] of into.elements.entries()) {
    if (element.type === "arc") into.elements[at] = rerouted(element, levelsOf);
    else if (element.type === "place" || element.type === "transition")
      into.elements[at] = { ...element, subnet: levelsOf.get(element.id)?.at(-1)?.subnet };
  }
  for (const { name, level } of made)
    into.add({ type: "subnet", id: level.subnet, name, ports: [...level.ports] });
}
