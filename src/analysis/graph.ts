/** A directed graph. The edges of node n are those from `first[n]` up to `first[n + 1]`. */
export interface Graph {
  readonly first: Int32Array;
  readonly target: Int32Array;
}

export interface RatedGraph extends Graph {
  readonly rate: Float64Array;
}

export function nodeCount({ first }: Graph): number {
  return first.length - 1;
}

/** A typed array that grows at its end. */
export class GrowableArray<Items extends Int32Array | Float64Array> {
  items: Items;
  length = 0;
  private readonly kind: new (
    length: number,
  ) => Items;

  constructor(kind: new (length: number) => Items) {
    this.kind = kind;
    this.items = new kind(64);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.kind(Math.ceil(1.5 * this.length));
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}

/** Strongly connected components. No edge leads to a component with a higher number. */
export class Components {
  /** By node; -1 for those left out. */
  readonly of: Int32Array;
  readonly count: number;
  private readonly nodes: Int32Array;
  private readonly starts: Int32Array;
  private readonly graph: Graph;

  /** Tarjan's algorithm with a stack of its own, since paths can be millions of nodes long. */
  constructor(graph: Graph, isKept: (node: number) => boolean = () => true) {
    const { first, target } = graph;
    const size = nodeCount(graph);
    const of = new Int32Array(size).fill(-1);
    const [order, low, path, open, nodes] = Array.from({ length: 5 }, () => new Int32Array(size));
    const nextEdge = first.slice();
    const starts = new GrowableArray(Int32Array);
    let [seen, opened, placed] = [0, 0, 0];
    for (let root = 0; root < size; root++) {
      if (order[root] !== 0 || !isKept(root)) continue;
      path[0] = root;
      for (let depth = 0; depth >= 0; ) {
        const node = path[depth];
        if (order[node] === 0) {
          order[node] = low[node] = ++seen;
          open[opened++] = node;
        }
        if (nextEdge[node] < first[node + 1]) {
          const next = target[nextEdge[node]++];
          if (order[next] === 0) {
            if (isKept(next)) path[++depth] = next;
          } else if (of[next] < 0 && order[next] < low[node]) low[node] = order[next];
          continue;
        }
        if (--depth >= 0) low[path[depth]] = Math.min(low[path[depth]], low[node]);
        if (low[node] !== order[node]) continue;
        const start = placed;
        while (of[node] < 0) {
          nodes[placed] = open[--opened];
          of[nodes[placed++]] = starts.length;
        }
        if (placed - start > 1) nodes.subarray(start, placed).sort();
        starts.push(start);
      }
    }
    this.count = starts.length;
    starts.push(placed);
    this.starts = starts.view();
    this.nodes = nodes;
    this.of = of;
    this.graph = graph;
  }

  /** In rising order. */
  members(component: number): Int32Array {
    return this.nodes.subarray(this.starts[component], this.starts[component + 1]);
  }

  /** Whether no edge leaves it. */
  isClosed(component: number): boolean {
    const { first, target } = this.graph;
    for (let at = this.starts[component]; at < this.starts[component + 1]; at++) {
      const node = this.nodes[at];
      for (let edge = first[node]; edge < first[node + 1]; edge++) {
        if (this.of[target[edge]] !== component) return false;
      }
    }
    return true;
  }
}
