// Builds each region's conflict set: the immediate and three-phase transitions that it chooses
// among.

import { type FlatNet, type FlatTransition, NONE } from "../model/flat/types.ts";
import { SMALL_REGION } from "./codes.ts";
import type { Regions } from "./regions.ts";
import { sharedCopy } from "./shared-ints.ts";
import { Mode, type Tables } from "./tables.ts";
import type { TableWriter } from "./writer.ts";

/** The modes of a transition that form one entry of their region's conflict set. */
export interface Seating {
  readonly transition: number;
  /** Positions among the transition's modes. */
  readonly from: number;
  readonly to: number;
}

/**
 * By region: its immediate and three-phase transitions, by falling priority. Where the modes are
 * few and their weights fixed each has an entry of its own, since one bit then tracks its enabling.
 */
export function seatTransitions(net: FlatNet, regions: Regions): Seating[][] {
  const seated = Array.from({ length: regions.count }, (): number[] => []);
  net.transitions.forEach(({ kind }, index) => {
    if (kind !== "race") seated[regions.ofNode[net.places.length + index]].push(index);
  });
  return seated.map((indices) => {
    indices.sort((a, b) => net.transitions[b].priority - net.transitions[a].priority);
    const transitions = indices.map((index) => net.transitions[index]);
    const modes = transitions.flatMap((transition) => transition.modes);
    const isByMode =
      modes.length <= SMALL_REGION &&
      [...transitions, ...modes].every(({ weight }) => typeof weight === "number");
    return indices.flatMap((transition, at) =>
      isByMode
        ? transitions[at].modes.map((_, from) => ({ transition, from, to: from + 1 }))
        : { transition, from: 0, to: transitions[at].modes.length },
    );
  });
}

type SeatTables = Pick<Tables, "regions" | "seats" | "seatWeight" | "seatPriority">;

export function writeSeats(
  net: FlatNet,
  seated: readonly Seating[][],
  firstMode: readonly number[],
  writer: TableWriter,
): SeatTables {
  const regions: number[] = [];
  const seats: number[] = [];
  const weights: number[] = [];
  const priorities: number[] = [];
  for (const seatings of seated) {
    const transitions = seatings.map(({ transition }) => net.transitions[transition]);
    const leastPath = transitions.map(({ path }) => path).sort()[0];
    const mayChoose = transitions.length > 1 || transitions[0]?.modes.length > 1;
    regions.push(weights.length, mayChoose ? writer.stream(`region ${leastPath}`) : NONE);
    const bitsOf = (holds: (other: FlatTransition) => boolean): number =>
      transitions.length > SMALL_REGION
        ? 0
        : transitions.reduce((bits, other, bit) => (holds(other) ? bits | (1 << bit) : bits), 0);
    seatings.forEach(({ transition, from }, at) => {
      const { weight, priority } = transitions[at];
      seats.push(
        (firstMode[transition] + from) * Mode.size,
        bitsOf((other) => other.priority === priority),
        bitsOf((other) => other === transitions[at]),
      );
      weights.push(typeof weight === "number" ? weight : 0);
      priorities.push(priority);
    });
  }
  regions.push(weights.length, NONE);
  return {
    regions: sharedCopy(regions),
    seats: sharedCopy(seats),
    seatWeight: Float64Array.from(weights),
    seatPriority: Float64Array.from(priorities),
  };
}
