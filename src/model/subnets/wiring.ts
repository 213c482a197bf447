// A subnet's ports, and a first guess at the links between the cells of an array.

import type { DraftView } from "../draft.ts";
import { boxAround, centreOf, minus } from "../geometry/plane.ts";
import { headOf, leafOf } from "../path.ts";
import type {
  ArrayLink,
  ArraySpec,
  Direction,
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

/**
 * Joins each transition port to a place port on the facing side of the neighbour. A port's side
 * comes from its name, or else from where it is drawn. Among several, those in line are paired.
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
  const sideOf = (port: PortNode): Direction => {
    const named = directionsOf("grid").find((side) => WORDS[side].test(port.node.name));
    const { x, y } = minus(at(port), middle);
    return (
      named ?? (Math.abs(x) >= Math.abs(y) ? (x < 0 ? "west" : "east") : y < 0 ? "north" : "south")
    );
  };
  return directionsOf(shape).flatMap((toward) => {
    const across = toward === "east" || toward === "west" ? "y" : "x";
    const on = (side: Direction, type: string): PortNode[] =>
      ports
        .filter((port) => port.node.type === type && sideOf(port) === side)
        .sort((a, b) => at(a)[across] - at(b)[across]);
    const places = on(OPPOSITE[toward], "place");
    return on(toward, "transition")
      .slice(0, places.length)
      .map(
        ({ path }, rank): ArrayLink => ({
          kind: "output",
          transition: path,
          place: places[rank].path,
          toward,
        }),
      );
  });
}
