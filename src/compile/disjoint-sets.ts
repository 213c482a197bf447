/** Sets of the numbers below a size, each known by its least member. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size).map((_, member) => member);
  }

  least(start: number): number {
    const { parent } = this;
    let member = start;
    while (parent[member] !== member) {
      parent[member] = parent[parent[member]];
      member = parent[member];
    }
    return member;
  }

  join(first: number, second: number): void {
    const a = this.least(first);
    const b = this.least(second);
    this.parent[Math.max(a, b)] = Math.min(a, b);
  }
}
