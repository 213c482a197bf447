// The kernel counts tokens and does not tell them apart. This says which of a colour's tokens leaves.

import { ModeKind } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import type { HoldingSlots } from "../../compile/slots.ts";
import { Mode } from "../../compile/tables.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { FlatTransition } from "../../model/flat/types.ts";
import { chooseBelow, moveToFront, type TokenLine } from "./token-line.ts";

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

/**
 * The busy servers of a race work on the oldest tokens, in order. Given the detail of
 * `TraceKind.expire`, this is the position of the one that is done. Under an exponential law each is
 * as likely as another.
 */
export function serverThatIsDone(
  { core, at, tables }: Kernel,
  mode: number,
  detail: number,
): number {
  const record = mode * Mode.size;
  if (tables.modes[record + Mode.kind] !== ModeKind.exponential) return detail;
  const firings = core.departuresOf(at.slots[tables.modes[record + Mode.counter]]);
  return chooseBelow(detail, core.now(), firings);
}

/** In a place whose tokens leave at random: the slot that rises when one of this colour is picked. */
export function shownSlot(
  { net }: CompiledNet,
  { place, visible }: HoldingSlots,
): number | undefined {
  return net.places[place].departure === "random" ? visible : undefined;
}

/** Such a place has picked the next token to leave, among those counted by this slot. */
export function showRandomToken({ core, at }: Kernel, slot: number, line: TokenLine): void {
  if (line.size > 1)
    moveToFront(line, chooseBelow(line.size, core.now(), core.departuresOf(at.slots[slot])));
}
