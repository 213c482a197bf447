import { Components } from "../graph.ts";

export interface TimedEdge {
  readonly to: number;
  readonly delay: number;
  readonly tokens: number;
}

const EPSILON = 1e-12;

/**
 * The cycle with the most delay per token, by Howard's policy iteration. `edges` lists those out of
 * each node, and every node must have one. A cycle without tokens beats all others.
 */
export function slowestCycle<Edge extends TimedEdge>(edges: readonly (readonly Edge[])[]): Edge[] {
  const empty = emptyCycle(edges);
  if (empty) return empty;
  const policy = edges.map(([edge]) => edge);
  const [ratio, bias] = [new Float64Array(edges.length), new Float64Array(edges.length)];
  const worth = (edge: Edge): number => edge.delay - ratio[edge.to] * edge.tokens + bias[edge.to];
  const beats = (a: number, b: number): boolean =>
    a - b > EPSILON * edges.length * (Math.abs(a) + Math.abs(b) + slack);
  const slack = edges.reduce(
    (most, out) => out.reduce((m, { delay }) => Math.max(m, delay), most),
    0,
  );

  for (let improved = true; improved; ) {
    const seen = new Uint8Array(edges.length);
    for (let start = 0; start < edges.length; start++) {
      const path: number[] = [];
      let node = start;
      for (; !seen[node]; node = policy[node].to) {
        seen[node] = 1;
        path.push(node);
      }
      const entry = path.indexOf(node);
      if (entry >= 0) {
        // The node that closes a cycle keeps its bias, which makes the iteration end.
        ratio[node] = ratioOf(cycleAfter(policy, node));
        path.splice(entry, 1);
      }
      for (const each of path.reverse()) {
        ratio[each] = ratio[policy[each].to];
        bias[each] = worth(policy[each]);
      }
    }
    const switchTo = (isBetter: (edge: Edge, held: Edge) => boolean): boolean => {
      let any = false;
      edges.forEach((out, node) => {
        for (const edge of out)
          if (isBetter(edge, policy[node])) [policy[node], any] = [edge, true];
      });
      return any;
    };
    improved =
      switchTo((edge, held) => beats(ratio[edge.to], ratio[held.to])) ||
      switchTo(
        (edge, held) => !beats(ratio[held.to], ratio[edge.to]) && beats(worth(edge), worth(held)),
      );
  }
  return cycleAfter(
    policy,
    ratio.reduce((best, each, at) => (each > ratio[best] ? at : best), 0),
  );
}

export function ratioOf(cycle: readonly TimedEdge[]): number {
  const tokens = cycle.reduce((total, edge) => total + edge.tokens, 0);
  return tokens === 0 ? Infinity : cycle.reduce((total, edge) => total + edge.delay, 0) / tokens;
}

/** The cycle that following the policy from a node ends in. */
function cycleAfter<Edge extends TimedEdge>(policy: readonly Edge[], from: number): Edge[] {
  let start = from;
  for (const seen = new Set<number>(); !seen.has(start); start = policy[start].to) seen.add(start);
  const cycle = [policy[start]];
  for (let node = policy[start].to; node !== start; node = policy[node].to)
    cycle.push(policy[node]);
  return cycle;
}

function emptyCycle<Edge extends TimedEdge>(
  edges: readonly (readonly Edge[])[],
): Edge[] | undefined {
  const empty = edges.map((out) => out.filter(({ tokens }) => tokens === 0));
  const first = new Int32Array(edges.length + 1);
  for (const [node, out] of empty.entries()) first[node + 1] = first[node] + out.length;
  const { of } = new Components({ first, target: Int32Array.from(empty.flat(), ({ to }) => to) });
  const inner = empty.map((out, node) => out.filter(({ to }) => of[to] === of[node])[0]);
  const node = inner.findIndex((edge) => edge !== undefined);
  return node < 0 ? undefined : cycleAfter(inner, node);
}
