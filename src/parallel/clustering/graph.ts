/** Vertices with loads, and undirected edges with the cost of cutting them, as compressed rows. */
export interface Graph {
  readonly load: Float64Array;
  /** By vertex, its offset into the edges; a last entry closes the ranges. */
  readonly first: Int32Array;
  readonly to: Int32Array;
  readonly cost: Float64Array;
}

export type EdgeSource = (visit: (from: number, to: number, cost: number) => void) => void;

/** Edges between the same two vertices are added up, and loops dropped. The source is read twice. */
export function graphOf(load: Float64Array, source: EdgeSource): Graph {
  const count = load.length;
  const ends = new Int32Array(count + 1);
  source((from, to) => {
    if (from === to) return;
    ends[from + 1]++;
    ends[to + 1]++;
  });
  for (let vertex = 0; vertex < count; vertex++) ends[vertex + 1] += ends[vertex];
  const [to, cost] = [new Int32Array(ends[count]), new Float64Array(ends[count])];
  const add = (from: number, target: number, price: number): void => {
    to[ends[from]] = target;
    cost[ends[from]++] = price;
  };
  source((from, target, price) => {
    if (from === target) return;
    add(from, target, price);
    add(target, from, price);
  });
  const first = new Int32Array(count + 1);
  const seenAt = new Int32Array(count).fill(-1);
  let length = 0;
  for (let vertex = 0, edge = 0; vertex < count; first[++vertex] = length) {
    for (; edge < ends[vertex]; edge++) {
      if (seenAt[to[edge]] >= first[vertex]) cost[seenAt[to[edge]]] += cost[edge];
      else {
        seenAt[to[edge]] = length;
        to[length] = to[edge];
        cost[length++] = cost[edge];
      }
    }
  }
  return { load, first, to, cost };
}

/** Joins the vertices of each group. Those of group -1 are left out. */
export function contracted({ load, first, to, cost }: Graph, groupOf: Int32Array): Graph {
  const sums = new Float64Array(groupOf.reduce((most, group) => Math.max(most, group + 1), 0));
  for (let vertex = 0; vertex < load.length; vertex++)
    if (groupOf[vertex] >= 0) sums[groupOf[vertex]] += load[vertex];
  return graphOf(sums, (visit) => {
    for (let vertex = 0; vertex < load.length; vertex++) {
      for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
        const [own, other] = [groupOf[vertex], groupOf[to[edge]]];
        if (to[edge] > vertex && own >= 0 && other >= 0) visit(own, other, cost[edge]);
      }
    }
  });
}

/** Numbers groups from 0, in the order of their first member. Those below 0 become -1, and the rest index a table. */
export function renumbered(count: number, groupOf: (vertex: number) => number): Int32Array {
  const groups = new Int32Array(count).map((_, vertex) => groupOf(vertex));
  const numbers = new Int32Array(groups.reduce((most, group) => Math.max(most, group + 1), 0)).fill(
    -1,
  );
  let used = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    const group = groups[vertex];
    if (group >= 0 && numbers[group] < 0) numbers[group] = used++;
    groups[vertex] = group < 0 ? -1 : numbers[group];
  }
  return groups;
}

/** Pairs each vertex with the free neighbour that it is most tightly bound to, for the loads of both. */
export function matching({ load, first, to, cost }: Graph, mostLoad: number): Int32Array {
  const groupOf = new Int32Array(load.length).fill(-1);
  let groups = 0;
  let isolated = -1;
  for (let vertex = 0; vertex < load.length; vertex++) {
    if (groupOf[vertex] >= 0) continue;
    let [partner, best] = [-1, -1];
    for (let edge = first[vertex]; edge < first[vertex + 1]; edge++) {
      const joint = load[vertex] + load[to[edge]];
      if (groupOf[to[edge]] < 0 && joint <= mostLoad && cost[edge] / joint > best)
        [partner, best] = [to[edge], cost[edge] / joint];
    }
    const isAlone = first[vertex] === first[vertex + 1];
    if (isAlone && isolated >= 0 && load[vertex] + load[isolated] <= mostLoad)
      [groupOf[vertex], isolated] = [groupOf[isolated], -1];
    else {
      if (isAlone) isolated = vertex;
      if (partner >= 0) groupOf[partner] = groups;
      groupOf[vertex] = groups++;
    }
  }
  return groupOf;
}

export function totalOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}
