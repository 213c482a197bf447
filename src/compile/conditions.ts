// Turns a mode's arcs, guard and capacities into its enabling conditions on slots.

import { combine, combineAll } from "../expression/formula.ts";
import { hasAnyCapacity, positionOfColour } from "../model/flat/holdings.ts";
import { contenderOf, type FlatMode, type FlatNet, MAX_TOKENS, NONE } from "../model/flat/types.ts";
import type { SlotLayout } from "./slots.ts";
import type { SlotFormula } from "./tables.ts";

export interface Threshold {
  readonly slot: number;
  readonly count: number;
}

/** When a mode is enabled: fixed thresholds, which the kernel tracks by counting, and the rest. */
export interface Conditions {
  readonly atLeast: Threshold[];
  readonly below: Threshold[];
  readonly rest: SlotFormula;
  /** The enabling degree that its marking-dependent input arcs allow. */
  readonly degree: SlotFormula;
}

export function conditionsOf(
  net: FlatNet,
  layout: SlotLayout,
  index: number,
  mode: FlatMode,
): Conditions {
  const transition = net.transitions[index];
  const atLeast: Threshold[] = [];
  const below: Threshold[] = [];
  const rest: SlotFormula[] = [layout.formula(mode.guard)];
  const degrees: SlotFormula[] = [];
  const requireBelow = (slots: readonly number[], count: SlotFormula): void => {
    if (typeof count === "number" && count > MAX_TOKENS) return;
    if (typeof count === "number" && slots.length === 1) below.push({ slot: slots[0], count });
    else {
      const leaves = slots.map((leaf) => ({ leaf }));
      rest.push(combine("<", [combineAll("+", leaves, 0), count]));
    }
  };

  for (const arc of mode.input) {
    const [{ visible }] = layout.of(arc.place, arc.colour);
    const count = layout.formula(arc.count);
    if (typeof count === "number") atLeast.push({ slot: visible, count });
    else {
      rest.push(combine(">=", [{ leaf: visible }, count]));
      const times = combine("floor", [combine("/", [{ leaf: visible }, count])]);
      degrees.push(combine("if", [count, times, Infinity]));
    }
  }
  for (const { place, colour, count } of mode.inhibitor) {
    const slots = layout.of(place, colour).map(({ tokens }) => tokens);
    requireBelow(slots, layout.formula(count));
  }
  for (const [slot, { capacity, gain }] of gainsOf(net, layout, mode)) {
    if (typeof gain === "number" && gain <= 0) continue;
    requireBelow([slot], combine("-", [capacity + 1, gain]));
  }
  if (transition.kind === "three-phase")
    requireBelow([layout.serversOf(index, mode)], transition.servers);
  for (const weight of [contenderOf(transition, mode).weight, mode.weight]) {
    rest.push(combine("!=", [layout.formula(weight), 0]));
  }

  const open = rest.filter((formula) => typeof formula !== "number" || formula === 0);
  return {
    atLeast,
    below,
    rest: combineAll("&&", open, 1),
    degree: combineAll("min", degrees, Infinity),
  };
}

/** By load slot: how much a firing adds to it on balance. */
function gainsOf(
  net: FlatNet,
  layout: SlotLayout,
  mode: FlatMode,
): Map<number, { capacity: number; gain: SlotFormula }> {
  const gains = new Map<number, { capacity: number; gain: SlotFormula }>();
  for (const sign of ["+", "-"]) {
    for (const arc of sign === "+" ? mode.output : mode.input) {
      const place = net.places[arc.place];
      if (!hasAnyCapacity(place)) continue;
      const at = positionOfColour(place, arc.colour);
      const [{ load, placeLoad }] = layout.of(arc.place, arc.colour);
      for (const [slot, capacity] of [
        [load, place.holdings[at].capacity],
        [placeLoad, place.capacity],
      ]) {
        if (slot === NONE || (sign === "-" && !gains.has(slot))) continue;
        const gain = combine(sign, [gains.get(slot)?.gain ?? 0, layout.formula(arc.count)]);
        gains.set(slot, { capacity, gain });
      }
    }
  }
  return gains;
}
