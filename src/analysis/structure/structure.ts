import type { CompiledNet } from "../../compile/compile.ts";
import type { Named } from "../../model/flat/types.ts";
import type { Path } from "../../model/types.ts";
import { cellName, firingName } from "../names.ts";
import { NO_PROGRESS, type Progress } from "../progress.ts";
import { classesOf, type NetClass } from "./classes.ts";
import { type CriticalCycle, criticalCycle } from "./cycle-time.ts";
import { boundsFrom, constantOf, type Semiflow, type Semiflows, semiflowsOf } from "./semiflows.ts";
import { type Unfolding, unfold } from "./unfolding.ts";

/** A place or a transition, or one colour or mode of it. */
export interface Part {
  readonly name: string;
  readonly path: Path;
}

export interface Invariant {
  readonly terms: readonly (Part & { readonly weight: number })[];
  /** Such as `p1 + 2 p3 + p5 = 4`, or `t1 + t3 + 2 t5`. */
  readonly text: string;
}

/** All that the arcs and the initial marking say without a state being explored. It is plain data. */
export interface Structure {
  readonly counts: { places: number; transitions: number; arcs: number };
  readonly classes: readonly NetClass[];
  /** Null over the limit. */
  readonly pSemiflows: readonly Invariant[] | null;
  readonly tSemiflows: readonly Invariant[] | null;
  /** From P-semiflows and capacities; Infinity where they give none. */
  readonly bounds: readonly (Part & { readonly bound: number })[];
  /** In no semiflow. Empty if the semiflows are not known. */
  readonly uncoveredPlaces: readonly Part[];
  readonly uncoveredTransitions: readonly Part[];
  readonly regions: readonly { places: readonly Part[]; transitions: readonly Part[] }[];
  readonly cycle?: Omit<CriticalCycle, "nodes"> & { readonly nodes: readonly Part[] };
}

export function partOf({ name, path }: Named): Part {
  return { name, path };
}

export function structureOf(
  { net, regions }: CompiledNet,
  progress: Progress = NO_PROGRESS,
): { structure: Structure; unfolding: Unfolding; semiflows: Semiflows } {
  const unfolding = unfold(net);
  progress("Finding semiflows");
  const semiflows = semiflowsOf(unfolding);
  const { ofPlaces, ofTransitions } = semiflows;
  const cells = unfolding.cells.map((cell) => ({
    name: cellName(net, cell),
    path: net.places[cell.place].path,
  }));
  const bindings = unfolding.bindings.map(({ transition, mode }) => ({
    name: firingName(net, transition, mode),
    path: net.transitions[transition].path,
  }));
  const bounds = boundsFrom(unfolding, ofPlaces ?? []);
  const classes = classesOf(unfolding);
  const cycle = classes.includes("marked graph") ? criticalCycle(unfolding) : undefined;

  const members = Array.from({ length: regions.count }, () => ({
    places: [] as Part[],
    transitions: [] as Part[],
  }));
  for (const [at, place] of net.places.entries())
    members[regions.ofNode[at]].places.push(partOf(place));
  for (const [at, transition] of net.transitions.entries())
    members[regions.ofNode[net.places.length + at]].transitions.push(partOf(transition));

  let arcs = 0;
  for (const { modes } of net.transitions) {
    for (const kind of ["input", "output", "inhibitor"] as const)
      arcs += new Set(modes.flatMap((mode) => mode[kind].map(({ place }) => place))).size;
  }
  const structure: Structure = {
    counts: { places: net.places.length, transitions: net.transitions.length, arcs },
    classes,
    pSemiflows:
      ofPlaces?.map((flow) => invariant(flow, cells, ` = ${constantOf(unfolding, flow)}`)) ?? null,
    tSemiflows: ofTransitions?.map((flow) => invariant(flow, bindings, "")) ?? null,
    bounds: cells.map((cell, at) => ({
      ...cell,
      bound: Math.min(bounds[at], unfolding.cells[at].capacity),
    })),
    uncoveredPlaces: uncovered(ofPlaces, cells),
    uncoveredTransitions: uncovered(ofTransitions, bindings),
    regions: members,
    cycle: cycle && {
      ...cycle,
      nodes: cycle.nodes.map((node) => bindings[node] ?? cells[node - bindings.length]),
    },
  };
  return { structure, unfolding, semiflows };
}

function invariant(flow: Semiflow, parts: readonly Part[], ending: string): Invariant {
  const terms = flow.map(([index, weight]) => ({ ...parts[index], weight }));
  const sum = terms.map(({ name, weight }) => (weight === 1 ? name : `${weight} ${name}`));
  return { terms, text: sum.join(" + ") + ending };
}

function uncovered(flows: readonly Semiflow[] | null, parts: readonly Part[]): Part[] {
  const covered = new Set(flows?.flatMap((flow) => flow.map(([index]) => index)));
  return flows ? parts.filter((_, index) => !covered.has(index)) : [];
}
