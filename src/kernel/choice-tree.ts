/**
 * Weighted choice among the enabled seats of the highest priority, in logarithmic time. Each region
 * has a tree whose nodes hold the best priority below them and the total weight at that priority.
 * A region whose seats start at `first` has its nodes from `2 * first + 1`.
 */
export class ChoiceTrees {
  readonly priority: Float64Array;
  readonly weight: Float64Array;

  constructor(seats: number) {
    this.priority = new Float64Array(2 * seats).fill(-Infinity);
    this.weight = new Float64Array(2 * seats);
  }

  /** A disabled seat has priority -Infinity and weight 0. */
  set(first: number, count: number, seat: number, priority: number, weight: number): void {
    const base = 2 * first;
    let node = count + seat;
    this.priority[base + node] = priority;
    this.weight[base + node] = weight;
    while (node > 1) {
      node >>= 1;
      const left = base + 2 * node;
      const best = Math.max(this.priority[left], this.priority[left + 1]);
      this.priority[base + node] = best;
      this.weight[base + node] = this.weightAt(left, best) + this.weightAt(left + 1, best);
    }
  }

  isEmpty(first: number): boolean {
    return this.weight[2 * first + 1] === 0;
  }

  /** `uniform` lies between 0 and 1. */
  pick(first: number, count: number, uniform: number): number {
    const base = 2 * first;
    const best = this.priority[base + 1];
    let left = uniform * this.weight[base + 1];
    let node = 1;
    while (node < count) {
      node *= 2;
      const weight = this.weightAt(base + node, best);
      if (left >= weight && this.weightAt(base + node + 1, best) > 0) {
        left -= weight;
        node++;
      }
    }
    return node - count;
  }

  private weightAt(node: number, priority: number): number {
    return this.priority[node] === priority ? this.weight[node] : 0;
  }
}
