import { type FlatArc, type FlatNet, type FlatQueue, NONE } from "../../model/flat/types.ts";

/** Whether it treats all its jobs alike, whenever they came. */
export function isSymmetric({ discipline, servers }: FlatQueue): boolean {
  return discipline === "PS" || servers === Infinity;
}

/**
 * Whether the net is a closed BCMP network, given that each line serves at one rate: single tokens
 * go from queue to queue at once, by fixed weights. Every token must also be able to reach a queue
 * where others can overtake it, or the order in which they start would last for ever.
 */
export function hasProductForm({ places, transitions, queues }: FlatNet): boolean {
  const key = ({ place, colour }: Omit<FlatArc, "count">): string => `${place} ${colour}`;
  const sources = new Map<string, string[]>();
  const routed = new Set<string>();
  for (const transition of transitions) {
    if (transition.kind !== "immediate") return false;
    for (const { input, output, inhibitor, guard, weight: share, binding } of transition.modes) {
      const { weight, priority } = binding ?? transition;
      if (typeof weight !== "number" || priority !== transitions[0].priority) return false;
      const arcs = [input, output];
      if (arcs.some((list) => list.length !== 1 || list[0].count !== 1)) return false;
      if (inhibitor.length > 0 || guard !== 1 || typeof share !== "number") return false;
      if (weight * share === 0) return false;
      sources.set(key(output[0]), [...(sources.get(key(output[0])) ?? []), key(input[0])]);
      routed.add(key(input[0]));
    }
  }
  const cells = places.flatMap(({ holdings, queue, capacity }, place) =>
    holdings.map((holding) => ({
      key: key({ place, colour: holding.colour }),
      isFree: capacity === Infinity && holding.capacity === Infinity,
      overtakes: queue !== NONE && isSymmetric(queues[queue]),
    })),
  );
  const mixed = new Set(cells.filter((cell) => cell.overtakes).map((cell) => cell.key));
  for (const cell of mixed) for (const source of sources.get(cell) ?? []) mixed.add(source);
  return (
    queues.every((queue) => isSymmetric(queue) || ["FCFS", "RANDOM"].includes(queue.discipline)) &&
    cells.every((cell) => cell.isFree && mixed.has(cell.key) && routed.has(cell.key))
  );
}
