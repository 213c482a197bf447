// The kernel counts tokens and does not tell them apart. This says which of a colour's tokens leaves.

import type { CompiledNet } from "../../compile/compile.ts";
import type { HoldingSlots } from "../../compile/slots.ts";
import type { FlatTransition } from "../../model/flat/types.ts";

/** Whether a token can overtake another in it. */
export function isMultiServerRace({ kind, servers }: FlatTransition): boolean {
  return kind === "race" && servers > 1;
}

/** By the slot of their tokens: the modes of such races that take them, and how many. */
export function multiServerInputs({
  net,
  layout,
  firstMode,
}: CompiledNet): Map<number, Map<number, number>> {
  const found = new Map<number, Map<number, number>>();
  net.transitions.forEach((transition, index) => {
    if (!isMultiServerRace(transition)) return;
    transition.modes.forEach(({ input }, at) => {
      for (const { place, colour, count } of input) {
        if (typeof count !== "number") continue;
        const [{ tokens }] = layout.of(place, colour);
        found.set(tokens, (found.get(tokens) ?? new Map()).set(firstMode[index] + at, count));
      }
    });
  });
  return found;
}

/** In a place whose tokens leave at random: the slot that rises when one of this colour is picked. */
export function shownSlot(
  { net }: CompiledNet,
  { place, visible }: HoldingSlots,
): number | undefined {
  return net.places[place].departure === "random" ? visible : undefined;
}
