// Decides which regions can be cut between workers, and which workers hold each of their slots.

import { SMALL_REGION } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { transitionOfMode } from "../../compile/compile.ts";
import { countsReadBy, lawValues, type NodeIndex } from "../../compile/couplings.ts";
import { moveOffsets, slotOfMove } from "../../compile/moves.ts";
import { Mode, Watch } from "../../compile/tables.ts";
import type { Cuts } from "../../kernel/mapping.ts";
import { type FlatNet, type FlatTransition, NONE } from "../../model/flat/types.ts";

/** Why the conflict protocol cannot settle a region with these nodes, whatever its priorities. */
export function cutRefusal(
  { places, transitions }: FlatNet,
  nodes: readonly NodeIndex[],
): string | undefined {
  let entryCount = 0;
  const ofPlaces = new Set(nodes.map((node) => places[node]?.queue));
  for (const node of nodes) {
    if (node < places.length) {
      const { name, departure, holdings } = places[node];
      if (departure !== "any") return `${name} has a departure order`;
      if (
        holdings.some(({ service }) =>
          lawValues(service).some((value) => typeof value !== "number"),
        )
      )
        return `the service time of ${name} depends on the marking`;
      continue;
    }
    const transition = transitions[node - places.length];
    const { name, kind, queue, modes } = transition;
    if (kind === "race")
      return `${name} is a race, whose clock must see every token come and go. Make it three-phase`;
    if (queue !== NONE && ofPlaces.has(queue)) return `${name} shares its queue with a place`;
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

/** A queue of transitions is on one worker. Returns two of its users that `sideOf` parts, if there are any. */
export function partedUsersOfQueue(
  { places, transitions }: FlatNet,
  nodes: readonly NodeIndex[],
  sideOf: (node: NodeIndex) => unknown,
): [string, string] | undefined {
  const at = (node: NodeIndex): FlatTransition => transitions[node - places.length];
  const users = nodes.filter((node) => node >= places.length && at(node).queue !== NONE);
  for (const one of users) {
    const other = users.find(
      (node) => at(node).queue === at(one).queue && sideOf(node) !== sideOf(one),
    );
    if (other !== undefined) return [at(one).name, at(other).name];
  }
  return undefined;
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
      !hasDistinctPriorities(net, nodes) ||
      partedUsersOfQueue(net, nodes, (node) => workers[transitionNodes.indexOf(node)])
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
    const { queue } = net.transitions[transitionOfMode(compiled, mode)];
    if (queue !== NONE) hold(compiled.layout.busy[queue], worker);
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
  });
  // Every part simulates the queues of the region's places. The copies get the same arrivals and draw
  // the same numbers, so they stay alike without a message.
  const queuedSlots = new Map<number, number[]>();
  for (const [region, workers] of members) {
    for (const node of nodesOf.get(region) ?? []) {
      const place = net.places.at(node);
      const { queue } = place ?? net.transitions[node - net.places.length];
      if (queue === NONE) continue;
      const holdings = place ? compiled.layout.holdingsOf(node) : [];
      queuedSlots.set(region, [
        ...(queuedSlots.get(region) ?? []),
        ...holdings.map(({ queued }) => queued),
      ]);
      for (const { tokens, queued } of holdings)
        for (const slot of [tokens, queued, compiled.layout.busy[queue]])
          holders.set(slot, workers);
    }
  }
  tables.slotRegion.forEach((region, slot) => {
    if (!holders.has(slot)) hold(slot, members.get(region)?.[0]);
  });
  return { members, workerOfMode, holders, queuedSlots };
}
