// Decides which regions can be cut between workers, and which workers hold each of their slots.

import { SMALL_REGION } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { countsReadBy, type NodeIndex } from "../../compile/couplings.ts";
import { moveOffsets, slotOfMove } from "../../compile/moves.ts";
import { Mode, Watch } from "../../compile/tables.ts";
import type { Cuts } from "../../kernel/mapping.ts";
import { type FlatNet, NONE } from "../../model/flat/types.ts";

/** Why the conflict protocol cannot settle a region with these nodes, whatever its priorities. */
export function cutRefusal(
  { places, transitions }: FlatNet,
  nodes: readonly NodeIndex[],
): string | undefined {
  let entryCount = 0;
  for (const node of nodes) {
    if (node < places.length) {
      const { name, queue, departure } = places[node];
      if (queue !== NONE || departure !== "any") return `${name} has a queue or a departure order`;
      continue;
    }
    const transition = transitions[node - places.length];
    const { name, kind, queue, modes } = transition;
    if (kind === "race" || queue !== NONE) return `${name} is a race, or has a queue`;
    const isPlain =
      modes.length === 1 &&
      [modes[0].guard, modes[0].weight, transition.weight].every((value) => value !== 0) &&
      countsReadBy(transition, modes[0]).length === 0 &&
      modes[0].inhibitor.every(
        ({ place, colour }) => colour >= 0 || places[place].holdings.length === 1,
      );
    if (!isPlain) return `${name} has several modes, or a value that depends on the marking`;
    entryCount++;
  }
  if (entryCount < 2) return "it has no conflict";
  return entryCount > SMALL_REGION ? `it has more than ${SMALL_REGION} transitions` : undefined;
}

/** The protocol settles ties by a fixed order, which only distinct priorities give. */
export function hasDistinctPriorities(
  { places, transitions }: FlatNet,
  nodes: readonly NodeIndex[],
): boolean {
  const priorities = nodes.flatMap((node) => transitions[node - places.length]?.priority ?? []);
  return new Set(priorities).size === priorities.length;
}

/**
 * Cuts each region that the protocol can settle and whose transitions are assigned to several
 * workers.
 */
export function findCuts(
  compiled: CompiledNet,
  workerOfRegion: Int32Array,
  assignedWorker: (node: NodeIndex) => number | undefined,
  mayCut: (region: number) => boolean,
): Cuts | undefined {
  const { net, regions, tables, firstMode } = compiled;
  const nodesOf = new Map<number, NodeIndex[]>();
  regions.ofNode.forEach((region, node) => {
    if (!nodesOf.get(region)?.push(node)) nodesOf.set(region, [node]);
  });
  const members = new Map<number, number[]>();
  const workerOfMode = new Map<number, number>();
  for (const [region, nodes] of nodesOf) {
    const transitionNodes = nodes.filter((node) => node >= net.places.length);
    const workers = transitionNodes.map((node) => assignedWorker(node) ?? workerOfRegion[region]);
    if (
      new Set(workers).size < 2 ||
      !mayCut(region) ||
      cutRefusal(net, nodes) ||
      !hasDistinctPriorities(net, nodes)
    )
      continue;
    members.set(region, [...new Set(workers)]);
    for (const [at, node] of transitionNodes.entries())
      workerOfMode.set(firstMode[node - net.places.length], workers[at]);
  }
  if (members.size === 0) return undefined;

  const holders = new Map<number, number[]>();
  const hold = (slot: number, worker: number | undefined): void => {
    if (worker !== undefined)
      holders.set(slot, [...new Set([...(holders.get(slot) ?? []), worker])]);
  };
  for (const [mode, worker] of workerOfMode) {
    const record = tables.modes.subarray(mode * Mode.size);
    hold(record[Mode.counter], worker);
    for (const move of moveOffsets(record[Mode.moves], record[Mode.movesEnd]))
      hold(slotOfMove(tables, move), worker);
  }
  tables.slotRegion.forEach((region, slot) => {
    if (!members.has(region)) return;
    for (
      let watch = tables.firstWatch[slot];
      watch < tables.firstWatch[slot + 1];
      watch += Watch.size
    )
      hold(slot, workerOfMode.get(tables.watches[watch + Watch.mode] / Mode.size));
    if (!holders.has(slot)) hold(slot, members.get(region)?.[0]);
  });
  return { members, workerOfMode, holders };
}
