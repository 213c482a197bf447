// Builds each region's conflict set: the immediate and three-phase transitions that it chooses
// among.

import { type FlatNet, type FlatTransition, NONE } from "../model/flat/types.ts";
import { SMALL_REGION } from "./codes.ts";
import type { Regions } from "./regions.ts";
import { sharedCopy } from "./shared-ints.ts";
import type { TableWriter } from "./table-writer.ts";
import { Mode, type Tables } from "./tables.ts";

/** The modes of a transition that form one entry of their region's conflict set. */
export interface EntryModes {
  readonly transition: number;
  /** Positions among the transition's modes. */
  readonly from: number;
  readonly to: number;
}

/**
 * By region: its immediate and three-phase transitions, by falling priority. Where the modes are
 * few and their weights fixed each has an entry of its own, since one bit then tracks its enabling.
 */
export function conflictSetsOf(net: FlatNet, regions: Regions): EntryModes[][] {
  const conflictSets = Array.from({ length: regions.count }, (): number[] => []);
  net.transitions.forEach(({ kind }, index) => {
    if (kind !== "race") conflictSets[regions.ofNode[net.places.length + index]].push(index);
  });
  return conflictSets.map((indices) => {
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

type ConflictTables = Pick<Tables, "regions" | "conflictEntries" | "entryWeight" | "entryPriority">;

export function writeConflictSets(
  net: FlatNet,
  conflictSets: readonly EntryModes[][],
  firstMode: readonly number[],
  writer: TableWriter,
): ConflictTables {
  const regions: number[] = [];
  const conflictEntries: number[] = [];
  const weights: number[] = [];
  const priorities: number[] = [];
  for (const entries of conflictSets) {
    const transitions = entries.map(({ transition }) => net.transitions[transition]);
    const leastPath = transitions.map(({ path }) => path).sort()[0];
    const mayChoose = transitions.length > 1 || transitions[0]?.modes.length > 1;
    regions.push(weights.length, mayChoose ? writer.stream(`region ${leastPath}`) : NONE);
    const bitsOf = (holds: (other: FlatTransition) => boolean): number =>
      transitions.length > SMALL_REGION
        ? 0
        : transitions.reduce((bits, other, bit) => (holds(other) ? bits | (1 << bit) : bits), 0);
    entries.forEach(({ transition, from }, at) => {
      const { weight, priority } = transitions[at];
      conflictEntries.push(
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
    conflictEntries: sharedCopy(conflictEntries),
    entryWeight: Float64Array.from(weights),
    entryPriority: Float64Array.from(priorities),
  };
}
