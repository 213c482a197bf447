// A subnet's ports, and a first guess at the links between the cells of an array.

import type { DraftView } from "../draft.ts";
import { boxAround, centreOf, minus } from "../geometry/plane.ts";
import { headOf, leafOf } from "../path.ts";
import type {
  ArrayLink,
  ArraySpec,
  Direction,
  Instance,
  Path,
  Place,
  Point,
  Subnet,
  Transition,
} from "../types.ts";

export interface PortNode {
  readonly path: Path;
  readonly node: Place | Transition;
}

export function portsOf(draft: DraftView, { ports }: Subnet): PortNode[] {
  return ports.flatMap((path) => {
    const node = draft.get(leafOf(path));
    return node?.type === "place" || node?.type === "transition" ? { path, node } : [];
  });
}

const OPPOSITE: Record<Direction, Direction> = {
  east: "west",
  west: "east",
  north: "south",
  south: "north",
};
const WORDS: Record<Direction, RegExp> = {
  east: /[Ee]ast|[Rr]ight|[Nn]ext|[a-z\d_.]E$|_e$/,
  west: /[Ww]est|[Ll]eft|[Pp]rev|[a-z\d_.]W$|_w$/,
  north: /[Nn]orth|Up|[a-z\d_.]N$|_n$/,
  south: /[Ss]outh|Down|[a-z\d_.]S$|_s$/,
};

export function directionsOf(shape: ArraySpec["shape"]): Direction[] {
  return shape === "line" || shape === "ring"
    ? ["east", "west"]
    : ["east", "west", "north", "south"];
}

/** Whether an arc of the subnet itself brings tokens to a node, or takes them on from it. */
function hasArc(draft: DraftView, { node }: PortNode, way: "in" | "out"): boolean {
  const kind = (node.type === "place") === (way === "in") ? "output" : "input";
  return draft.arcsAt(node.id).some((arc) => arc.kind === kind);
}

/**
 * The nodes that wait for a neighbour: a place that nothing fills and a transition that fills nothing, or
 * failing that, a place that nothing empties and a transition that takes nothing.
 */
export function looseEnds(draft: DraftView, nodes: readonly PortNode["node"][]): Path[] {
  const without = (kind: "input" | "output"): PortNode["node"][] =>
    nodes.filter(({ id }) => !draft.arcsAt(id).some((arc) => arc.kind === kind));
  const isPair = (ends: readonly PortNode["node"][]): boolean =>
    new Set(ends.map(({ type }) => type)).size === 2;
  const [unfilled, unemptied] = [without("output"), without("input")];
  return (!isPair(unfilled) && isPair(unemptied) ? unemptied : unfilled).map(({ id }) => id);
}

function directionOf({ x, y }: Point): Direction {
  if (Math.abs(x) >= Math.abs(y)) return x < 0 ? "west" : "east";
  return y < 0 ? "north" : "south";
}

/**
 * Joins each transition port to a place port on the facing side of the neighbour. A port's side comes
 * from its name, or else from where it is drawn, and among several those in line are paired. A place
 * that nothing feeds then gets any transition that feeds nothing.
 */
export function guessLinks(
  draft: DraftView,
  subnet: Subnet,
  shape: ArraySpec["shape"],
): ArrayLink[] {
  const ports = portsOf(draft, subnet);
  const at = ({ path }: PortNode): Point =>
    (draft.get(headOf(path)) as Point | undefined) ?? { x: 0, y: 0 };
  const middle = centreOf(boxAround(ports.map(at)));
  const sideOf = (port: PortNode): Direction =>
    directionsOf("grid").find((side) => WORDS[side].test(port.node.name)) ??
    directionOf(minus(at(port), middle));
  const links: ArrayLink[] = [];
  const unused = new Set(ports);
  const unusedOf = (type: string): PortNode[] =>
    [...unused].filter(({ node }) => node.type === type);
  const join = (transition: PortNode, place: PortNode, toward: Direction): void => {
    // A place where tokens end up is emptied by the neighbour.
    const isSink = hasArc(draft, place, "in") && !hasArc(draft, place, "out");
    links.push({
      kind: isSink ? "input" : "output",
      transition: transition.path,
      place: place.path,
      toward,
    });
    unused.delete(transition);
    unused.delete(place);
  };
  const directions = directionsOf(shape);
  for (const toward of directions) {
    const across = toward === "east" || toward === "west" ? "y" : "x";
    const on = (side: Direction, type: string): PortNode[] =>
      unusedOf(type)
        .filter((port) => sideOf(port) === side)
        .sort((a, b) => at(a)[across] - at(b)[across]);
    const places = on(OPPOSITE[toward], "place");
    for (const [rank, transition] of on(toward, "transition").slice(0, places.length).entries())
      join(transition, places[rank], toward);
  }
  for (const place of unusedOf("place").filter((port) => !hasArc(draft, port, "in"))) {
    const transition = unusedOf("transition").find((port) => !hasArc(draft, port, "out"));
    if (!transition) break;
    const toward = directionOf(minus(at(transition), at(place)));
    join(transition, place, directions.includes(toward) ? toward : "east");
  }
  return links;
}

/** A ring, unless some of the ports face up or down. */
export function guessShape(draft: DraftView, subnet: Subnet): "ring" | "torus" {
  const isFlat = guessLinks(draft, subnet, "torus").every(({ toward }) =>
    directionsOf("ring").includes(toward),
  );
  return isFlat ? "ring" : "torus";
}

/** The place ports that will run dry, in all cells or at an edge, each with a sentence that says so. */
export function unfedPorts(draft: DraftView, instance: Instance, array: ArraySpec): string[] {
  const subnet = draft.find("subnet", instance.definition);
  const isOpen = array.shape === "line" || array.shape === "grid";
  return (subnet ? portsOf(draft, subnet) : []).flatMap((port) => {
    const { path, node } = port;
    const isFedFromOutside = draft
      .arcsAt(instance.id)
      .some(({ kind, place }) => kind === "output" && place.endsWith(`/${path}`));
    if (node.type !== "place" || hasArc(draft, port, "in") || isFedFromOutside) return [];
    const feeders = array.links.filter(({ kind, place }) => kind === "output" && place === path);
    if (feeders.length === 0)
      return `Nothing feeds ${node.name}, so what takes from it will stop. Link a transition to it, or draw an arc to it afterwards.`;
    const edges = new Set(feeders.map(({ toward }) => OPPOSITE[toward]));
    return isOpen && edges.size === 1
      ? `At the ${[...edges]} edge nothing feeds ${node.name}. Draw an arc to it afterwards, or close the array into a ${array.shape === "line" ? "ring" : "torus"}.`
      : [];
  });
}
