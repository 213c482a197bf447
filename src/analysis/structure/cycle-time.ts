import { type FlatLaw, NONE } from "../../model/flat/types.ts";
import { ratioOf, slowestCycle, type TimedEdge } from "./cycle-ratio.ts";
import { type Unfolding, usersOf } from "./unfolding.ts";

export interface CriticalCycle {
  /** Between two firings of a transition, in the long run. Infinity if the cycle has no tokens. */
  readonly time: number;
  readonly delay: number;
  /** Its tokens, or the servers of a single node that is itself the bottleneck. */
  readonly tokens: number;
  /** In the order of the cycle: bindings, and cells after them. */
  readonly nodes: readonly number[];
}

/** For a marked graph. Undefined unless all delays are fixed and every queue is a node's own line. */
export function criticalCycle(unfolding: Unfolding): CriticalCycle | undefined {
  const { net, cells, bindings } = unfolding;
  const takers = usersOf(unfolding, ({ input }) => input.keys());
  const nodeOf = new Map(bindings.map((binding, node) => [binding, node]));
  const used = new Set<number>();
  /** NaN where the formula does not hold. */
  const serversOf = (queue: number, otherwise: number): number => {
    if (queue === NONE) return otherwise;
    const { discipline, servers } = net.queues[queue];
    const isPlain = servers === Infinity || (discipline === "FCFS" && !used.has(queue));
    used.add(queue);
    return isPlain ? servers : Number.NaN;
  };
  const nodes = [
    ...bindings.map(({ transition, mode, input, output }) => {
      const { kind, modes, queue, servers } = net.transitions[transition];
      const own = kind === "race" && input.size === 0 ? 1 : servers;
      const sharesServers = kind === "three-phase" && modes.length > 1 && servers < Infinity;
      return {
        delay: kind === "immediate" ? 0 : fixedDelay(modes[mode].delay),
        servers: sharesServers || modes[mode].guard === 0 ? Number.NaN : serversOf(queue, own),
        next: [...output.keys()].map((cell) => ({ to: bindings.length + cell, tokens: 0 })),
      };
    }),
    ...cells.map(({ place, colour, initial }, cell) => {
      const { holdings, queue, departure } = net.places[place];
      const service = holdings.find((holding) => holding.colour === colour)?.service;
      const isInLine = departure !== "any" && holdings.length > 1;
      return {
        delay: service ? fixedDelay(service) : 0,
        servers: isInLine ? Number.NaN : serversOf(queue, Infinity),
        next: takers[cell].map((taker) => ({ to: nodeOf.get(taker) ?? 0, tokens: initial })),
      };
    }),
  ];
  if (nodes.some(({ delay, servers }) => Number.isNaN(delay + servers))) return undefined;
  if (nodes.every(({ delay }) => delay === 0)) return undefined;

  // Servers are tokens on a loop of the node's own.
  const edges = nodes.map(({ delay, servers, next }, node): TimedEdge[] => [
    servers === Infinity ? { to: node, delay: 0, tokens: 1 } : { to: node, delay, tokens: servers },
    ...next.map((edge) => ({ ...edge, delay })),
  ]);
  const cycle = slowestCycle(edges);
  const total = (key: "delay" | "tokens"): number =>
    cycle.reduce((sum, edge) => sum + edge[key], 0);
  return {
    time: ratioOf(cycle),
    delay: total("delay"),
    tokens: total("tokens"),
    nodes: cycle.map(({ to }) => to),
  };
}

function fixedDelay(law: FlatLaw | undefined): number {
  if (law?.kind !== "deterministic") return Number.NaN;
  const [value] = law.args;
  return typeof value === "number" && typeof law.shift === "number"
    ? value + law.shift
    : Number.NaN;
}
