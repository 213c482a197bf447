import type { FlatNet } from "../model/flat/types.ts";
import { type Coupling, forEachCoupling, type NodeIndex } from "./couplings.ts";
import { DisjointSets } from "./disjoint-sets.ts";

/** The smallest sets of nodes that can be simulated apart from the rest. */
export interface Regions {
  readonly count: number;
  /** By `NodeIndex`. Regions are numbered in the order of their first node. */
  readonly ofNode: Int32Array;
}

export function findRegions(net: FlatNet): Regions {
  const nodes = net.places.length + net.transitions.length;
  const sets = new DisjointSets(nodes);
  forEachCoupling(net, (from, to) => sets.join(from, to));
  const ofNode = new Int32Array(nodes);
  let count = 0;
  for (let node = 0; node < nodes; node++) {
    const root = sets.least(node);
    ofNode[node] = root === node ? count++ : ofNode[root];
  }
  return { count, ofNode };
}

export interface Cut {
  /** The nodes that must be added to the set so that it splits no region. */
  readonly missing: readonly NodeIndex[];
  /**
   * The couplings with one end in the set and one outside. `explainCoupling` puts them in words.
   */
  readonly couplings: readonly Coupling[];
}

/** Where a set of nodes, such as a lasso's, cuts through regions. */
export function findCut(net: FlatNet, chosen: ReadonlySet<NodeIndex>): Cut {
  const { ofNode } = findRegions(net);
  const touched = new Set([...chosen].map((node) => ofNode[node]));
  const missing = [...ofNode.keys()].filter((n) => touched.has(ofNode[n]) && !chosen.has(n));
  const couplings = new Map<string, Coupling>();
  forEachCoupling(net, (from, to, reason) => {
    const key = `${from}/${to}`;
    if (chosen.has(from) !== chosen.has(to) && !couplings.has(key))
      couplings.set(key, { from, to, reason });
  });
  return { missing, couplings: [...couplings.values()] };
}
