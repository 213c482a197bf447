import { DisjointSets } from "../../compile/disjoint-sets.ts";
import type { Value } from "../../model/flat/types.ts";
import { constantOf, type Semiflow } from "./semiflows.ts";
import { type Binding, type Unfolding, usersOf } from "./unfolding.ts";

export const RELATIONS = [
  "conflict",
  "enables",
  "enabledBy",
  "exclusive",
  "concurrent",
  "conflictSet",
] as const;
export type Relation = (typeof RELATIONS)[number];

function least(count: Value | undefined): number {
  return typeof count === "number" ? count : 0;
}

/** Whether the first count can exceed the second. */
function mayExceed(count: Value | undefined, other: Value | undefined): boolean {
  return count !== undefined && (typeof count !== "number" || count > least(other));
}

/** The relations between transitions of Ferscha (1994, §4), extended to inhibitors, guards and modes. */
export class Relations {
  private readonly unfolding: Unfolding;
  private readonly takers: Binding[][];
  /** By cell: those that too many tokens stop, through an inhibitor or a capacity. */
  private readonly inhibited: Binding[][];
  private readonly readers: Binding[][];
  private readonly modes: Binding[][];
  /** By cell: the P-semiflows that cover it, with its weight in each. */
  private readonly flowsAt: { flow: number; weight: bigint }[][];
  private readonly constants: bigint[];
  private readonly sets: DisjointSets;

  constructor(unfolding: Unfolding, flows: readonly Semiflow[]) {
    this.unfolding = unfolding;
    this.takers = usersOf(unfolding, ({ input }) => input.keys());
    this.inhibited = usersOf(unfolding, (binding) => [
      ...binding.inhibitor.keys(),
      ...this.moved(binding, "output").filter((cell) => unfolding.cells[cell].capacity < Infinity),
    ]);
    this.readers = usersOf(unfolding, ({ reads }) => reads);
    this.modes = unfolding.net.transitions.map(() => []);
    for (const binding of unfolding.bindings) this.modes[binding.transition].push(binding);
    this.constants = flows.map((flow) => constantOf(unfolding, flow));
    this.flowsAt = unfolding.cells.map(() => []);
    flows.forEach((terms, flow) => {
      for (const [cell, weight] of terms) this.flowsAt[cell].push({ flow, weight: BigInt(weight) });
    });
    this.sets = new DisjointSets(this.modes.length);
    for (const binding of unfolding.bindings) {
      for (const rival of this.disabledBy(binding)) {
        const [a, b] = [binding.transition, rival.transition].map((each) => this.sets.least(each));
        if (a !== b && !this.excludes(binding, rival)) this.sets.join(a, b);
      }
    }
  }

  /** For each relation, the other transitions that are in it with this one. */
  of(transition: number): Record<Relation, number[]> {
    const others = [...this.modes.keys()].filter((other) => other !== transition);
    const reaches = (from: number, by: (binding: Binding) => Binding[]): Set<number> =>
      new Set(this.modes[from].flatMap(by).map((binding) => binding.transition));
    const disables = (from: number): Set<number> => reaches(from, (b) => this.disabledBy(b));
    const enables = (from: number): Set<number> => reaches(from, (b) => this.enabledBy(b));
    const [rivals, followers] = [disables(transition), enables(transition)];
    const related = {
      conflict: others.filter((other) => rivals.has(other) || disables(other).has(transition)),
      enables: others.filter((other) => followers.has(other)),
      enabledBy: others.filter((other) => enables(other).has(transition)),
      exclusive: others.filter((other) =>
        this.modes[transition].every((a) => this.modes[other].every((b) => this.excludes(a, b))),
      ),
    };
    const dependent = new Set(Object.values(related).flat());
    return {
      ...related,
      concurrent: others.filter((other) => !dependent.has(other)),
      conflictSet: others.filter((other) => this.sets.least(other) === this.sets.least(transition)),
    };
  }

  private disabledBy(binding: Binding): Binding[] {
    const sharing = [...binding.input.keys()].flatMap((cell) => this.takers[cell]);
    const blocked = this.moved(binding, "output").flatMap((cell) => this.inhibited[cell]);
    return [...sharing, ...blocked, ...this.swayedBy(binding)];
  }

  private enabledBy(binding: Binding): Binding[] {
    const fed = this.moved(binding, "output").flatMap((cell) => this.takers[cell]);
    const freed = this.moved(binding, "input").flatMap((cell) => this.inhibited[cell]);
    return [...fed, ...freed, ...this.swayedBy(binding)];
  }

  /** A guard can turn either way when what it counts changes. */
  private swayedBy(binding: Binding): Binding[] {
    const changed = [...this.moved(binding, "input"), ...this.moved(binding, "output")];
    return changed.flatMap((cell) => this.readers[cell]);
  }

  /** The cells that lose tokens on balance, or that gain them. */
  private moved(binding: Binding, side: "input" | "output"): number[] {
    const other = binding[side === "input" ? "output" : "input"];
    return [...binding[side]].flatMap(([cell, count]) =>
      mayExceed(count, other.get(cell)) ? cell : [],
    );
  }

  /** Whether the least marking that enables both breaks an inhibitor, a capacity or a P-semiflow. */
  private excludes(a: Binding, b: Binding): boolean {
    const sums = new Map<number, bigint>();
    for (const cell of new Set([...a.input.keys(), ...b.input.keys()])) {
      const needed = Math.max(least(a.input.get(cell)), least(b.input.get(cell)));
      const limits = [
        a.inhibitor.get(cell),
        b.inhibitor.get(cell),
        this.unfolding.cells[cell].capacity + 1,
      ];
      if (limits.some((limit) => typeof limit === "number" && needed >= limit)) return true;
      for (const { flow, weight } of this.flowsAt[cell]) {
        const total = (sums.get(flow) ?? 0n) + weight * BigInt(needed);
        if (total > this.constants[flow]) return true;
        sums.set(flow, total);
      }
    }
    return false;
  }
}
