// Builds each region's conflict set: the immediate and three-phase transitions that it chooses
// among.

import { type Contender, contenderOf, type FlatNet, NONE } from "../model/flat/types.ts";
import { SMALL_REGION } from "./codes.ts";
import type { Regions } from "./regions.ts";
import { sharedCopy } from "./shared-ints.ts";
import type { TableWriter } from "./table-writer.ts";
import { Mode, type Tables } from "./tables.ts";

/** The modes of a transition that form one entry of their region's conflict set. */
export interface EntryModes {
  readonly transition: number;
  readonly contender: Contender;
  /** Positions among the transition's modes. */
  readonly from: number;
  readonly to: number;
}

/**
 * By region: its immediate and three-phase transitions, or their bindings, by falling priority. Where the modes are
 * few and their weights fixed each has an entry of its own, since one bit then tracks its enabling.
 */
export function conflictSetsOf(net: FlatNet, regions: Regions): EntryModes[][] {
  const conflictSets = Array.from({ length: regions.count }, (): EntryModes[] => []);
  net.transitions.forEach((owner, transition) => {
    if (owner.kind === "race") return;
    const { modes } = owner;
    const entries = conflictSets[regions.ofNode[net.places.length + transition]];
    for (let from = 0, to = 0; from < modes.length; from = to) {
      const contender = contenderOf(owner, modes[from]);
      while (to < modes.length && contenderOf(owner, modes[to]) === contender) to++;
      entries.push({ transition, contender, from, to });
    }
  });
  return conflictSets.map((entries) => {
    entries.sort((a, b) => b.contender.priority - a.contender.priority);
    const modes = entries.flatMap(({ transition, from, to }) =>
      net.transitions[transition].modes.slice(from, to),
    );
    const isByMode =
      modes.length <= SMALL_REGION &&
      [...entries.map(({ contender }) => contender), ...modes].every(
        ({ weight }) => typeof weight === "number",
      );
    if (!isByMode || modes.length === entries.length) return entries;
    return entries.flatMap((entry) =>
      Array.from({ length: entry.to - entry.from }, (_, at) => ({
        ...entry,
        from: entry.from + at,
        to: entry.from + at + 1,
      })),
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
    const contenders = entries.map(({ contender }) => contender);
    const leastPath = [
      ...new Set(entries.map(({ transition }) => net.transitions[transition].path)),
    ].sort()[0];
    const mayChoose = entries.length > 1 || entries[0]?.to > 1;
    regions.push(weights.length, mayChoose ? writer.stream(`region ${leastPath}`) : NONE);
    const bitsOf = (holds: (other: Contender) => boolean): number =>
      entries.length > SMALL_REGION
        ? 0
        : contenders.reduce((bits, other, bit) => (holds(other) ? bits | (1 << bit) : bits), 0);
    entries.forEach(({ transition, contender, from }) => {
      const { weight, priority } = contender;
      conflictEntries.push(
        (firstMode[transition] + from) * Mode.size,
        bitsOf((other) => other.priority === priority),
        bitsOf((other) => other === contender),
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
