import { type FlatNet, NONE } from "../model/flat/types.ts";
import { SMALL_REGION } from "./codes.ts";
import type { Regions } from "./regions.ts";
import { Mode, type Tables } from "./tables.ts";
import type { TableWriter } from "./writer.ts";

/** By region: its immediate and three-phase transitions, by falling priority. */
export function seatTransitions(net: FlatNet, regions: Regions): number[][] {
  const seated = Array.from({ length: regions.count }, (): number[] => []);
  net.transitions.forEach(({ kind }, index) => {
    if (kind !== "race") seated[regions.ofNode[net.places.length + index]].push(index);
  });
  const priorityOf = (index: number): number => net.transitions[index].priority;
  for (const transitions of seated) transitions.sort((a, b) => priorityOf(b) - priorityOf(a));
  return seated;
}

type SeatTables = Pick<Tables, "regions" | "seats" | "seatWeight" | "seatPriority">;

export function writeSeats(
  net: FlatNet,
  seated: readonly number[][],
  firstMode: readonly number[],
  writer: TableWriter,
): SeatTables {
  const regions: number[] = [];
  const seats: number[] = [];
  const weights: number[] = [];
  const priorities: number[] = [];
  for (const indices of seated) {
    const transitions = indices.map((index) => net.transitions[index]);
    const leastPath = transitions.map(({ path }) => path).sort()[0];
    const mayChoose = transitions.length > 1 || transitions[0]?.modes.length > 1;
    regions.push(weights.length, mayChoose ? writer.stream(`region ${leastPath}`) : NONE);
    transitions.forEach(({ weight, priority }, at) => {
      const peers = (transitions.length > SMALL_REGION ? [] : transitions).reduce(
        (bits, other, bit) => (other.priority === priority ? bits | (1 << bit) : bits),
        0,
      );
      const index = indices[at];
      seats.push(firstMode[index] * Mode.size, firstMode[index + 1] * Mode.size, peers);
      weights.push(typeof weight === "number" ? weight : 0);
      priorities.push(priority);
    });
  }
  regions.push(weights.length, NONE);
  return {
    regions: Int32Array.from(regions),
    seats: Int32Array.from(seats),
    seatWeight: Float64Array.from(weights),
    seatPriority: Float64Array.from(priorities),
  };
}
