/** A sparse vector of whole numbers, without zeros. */
export type Sparse = ReadonlyMap<number, bigint>;

const MAX_SEMIFLOWS = 20_000;
/** In entries read or written: a few seconds. */
const MOST_WORK = 6e7;

interface Row {
  /** How much of each original row it is made of, and what is left of their sum. */
  readonly weights: Sparse;
  readonly rest: Sparse;
  /** The member of its support under which it is filed. */
  readonly key: number;
}

/**
 * The non-negative combinations of the rows that give zero and have minimal support, by the
 * elimination of Farkas as Martínez and Silva refined it. Null if there are too many on the way.
 */
export function minimalSemiflows(matrix: readonly Sparse[]): Sparse[] | null {
  const tableau = new Tableau();
  matrix.forEach((rest, key) => {
    tableau.add({ weights: new Map([[key, 1n]]), rest, key });
  });
  for (let open = tableau.cheapest(); open.length > 0; open = tableau.cheapest()) {
    // Leaving a column whose rows have just changed to the next pass keeps the merges balanced.
    tableau.changed.clear();
    for (const column of open) {
      if (!tableau.changed.has(column) && !tableau.eliminate(column)) return null;
    }
  }
  return [...tableau.rows].map(({ weights }) => weights);
}

class Tableau {
  readonly rows = new Set<Row>();
  readonly changed = new Set<number>();
  /** By column, the rows that are above zero in it and those below. */
  private readonly columns = new Map<number, [Set<Row>, Set<Row>]>();
  private readonly filed = new Map<number, Set<Row>>();
  private most = MAX_SEMIFLOWS;
  private work = 0;

  add(row: Row): void {
    this.rows.add(row);
    this.filed.set(row.key, (this.filed.get(row.key) ?? new Set()).add(row));
    for (const [column, value] of row.rest) {
      const sides = this.columns.get(column) ?? [new Set(), new Set()];
      this.columns.set(column, sides);
      sides[value > 0n ? 0 : 1].add(row);
      this.changed.add(column);
    }
  }

  /** The columns whose elimination adds the fewest rows. */
  cheapest(): number[] {
    this.most = Math.max(this.most, this.rows.size);
    this.work += this.columns.size;
    const growth = [...this.columns].map(([column, [above, below]]) => ({
      column,
      rows: above.size * below.size - above.size - below.size,
    }));
    const least = growth.reduce((least, { rows }) => Math.min(least, rows), Infinity);
    return growth.filter(({ rows }) => rows <= Math.max(least, -1)).map(({ column }) => column);
  }

  /** Returns false if that passes a limit. */
  eliminate(column: number): boolean {
    const [above, below] = (this.columns.get(column) ?? []).map((side) => [...side]);
    const room = this.most - this.rows.size + above.length + below.length;
    const made: Row[] = [];
    for (const a of above) {
      for (const b of below) {
        if (this.areAdjacent(a, b)) made.push(this.cancel(a, b, column));
        if (made.length > room || this.work > MOST_WORK) return false;
      }
    }
    for (const row of [...above, ...below]) {
      this.rows.delete(row);
      this.filed.get(row.key)?.delete(row);
      for (const [at, value] of row.rest) this.columns.get(at)?.[value > 0n ? 0 : 1].delete(row);
    }
    this.columns.delete(column);
    for (const row of made) this.add(row);
    return true;
  }

  /** Their combination has minimal support unless a third row lies within it. */
  private areAdjacent(a: Row, b: Row): boolean {
    const isWithin = ({ weights }: Row): boolean => {
      for (const member of weights.keys()) {
        this.work++;
        if (!a.weights.has(member) && !b.weights.has(member)) return false;
      }
      return true;
    };
    for (const member of new Set([...a.weights.keys(), ...b.weights.keys()])) {
      this.work += 2;
      for (const row of this.filed.get(member) ?? []) {
        if (row !== a && row !== b && isWithin(row)) return false;
      }
    }
    return true;
  }

  private cancel(a: Row, b: Row, column: number): Row {
    const [timesA, timesB] = [-(b.rest.get(column) ?? 0n), a.rest.get(column) ?? 0n];
    const [weights, rest] = (["weights", "rest"] as const).map((part) => {
      const mixed = new Map<number, bigint>();
      for (const [at, value] of a[part]) addTo(mixed, at, timesA * value);
      for (const [at, value] of b[part]) addTo(mixed, at, timesB * value);
      this.work += 4 * mixed.size;
      return mixed;
    });
    const divisor = [...weights.values()].reduce(gcd);
    for (const vector of divisor > 1n ? [weights, rest] : []) {
      for (const [at, value] of vector) vector.set(at, value / divisor);
    }
    const load = (key: number): number => this.filed.get(key)?.size ?? 0;
    return { weights, rest, key: load(a.key) <= load(b.key) ? a.key : b.key };
  }
}

export function addTo(vector: Map<number, bigint>, at: number, value: bigint): void {
  const total = (vector.get(at) ?? 0n) + value;
  if (total === 0n) vector.delete(at);
  else vector.set(at, total);
}

function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [first, second];
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
