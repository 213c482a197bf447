// How analysis results name a colour of a place and a mode of a transition.

import type { FlatNet } from "../model/flat/types.ts";

/** `Buffer`, or `Buffer[red]` for a colour. */
export function cellName(net: FlatNet, cell: { place: number; colour: number }): string {
  const colour = net.colours[cell.colour];
  return `${net.places[cell.place].name}${colour ? `[${colour.name}]` : ""}`;
}

/** `serve`, or `serve[big]` for one of several modes. */
export function firingName(net: FlatNet, transition: number, mode: number): string {
  const { name, modes } = net.transitions[transition];
  if (modes.length === 1) return name;
  const own = modes[mode].name;
  const isTelling =
    modes[mode].binding !== undefined ||
    (own !== "" && modes.every((other, at) => at === mode || other.name !== own));
  return `${name}[${isTelling ? own : `${own}#${mode + 1}`}]`;
}
