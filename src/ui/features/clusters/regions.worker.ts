// Checks a lasso against the net's regions, clusters automatically, and lists the arcs between
// LPs.

import { expose } from "comlink";
import { explainCoupling, nodeAt } from "../../../compile/couplings.ts";
import { arcLookahead } from "../../../compile/lookahead.ts";
import { findCut, findRegions } from "../../../compile/regions.ts";
import type { Proposal } from "../../../experiment/plan/propose-clusters.ts";
import type { FlatNet } from "../../../model/flat/types.ts";
import { flatten } from "../../../model/flatten.ts";
import { withAncestors } from "../../../model/path.ts";
import type { Id, Path } from "../../../model/types.ts";
import { cutRefusal, hasDistinctPriorities } from "../../../parallel/null-message/cut-regions.ts";

const MOST_LISTED = 2000;

/** The nodes that a lasso must also hold so as not to split a region, and why. */
export interface LassoCheck {
  readonly missing: readonly { readonly path: Path; readonly name: string }[];
  readonly couplings: readonly { readonly ends: readonly Path[]; readonly why: string }[];
  /** If it cuts only conflicts that null messages can settle: the priorities that transitions lack for that. */
  readonly conflict: readonly { readonly element: Id; readonly priority: number }[] | undefined;
}

function conflictOf(
  net: FlatNet,
  inside: ReadonlySet<number>,
  missing: readonly number[],
): LassoCheck["conflict"] {
  const { ofNode } = findRegions(net);
  const changes: { element: Id; priority: number }[] = [];
  for (const region of new Set(missing.map((node) => ofNode[node]))) {
    const nodes = [...ofNode.keys()].filter((node) => ofNode[node] === region);
    const transitions = nodes.filter((node) => node >= net.places.length);
    if (cutRefusal(net, nodes) || new Set(transitions.map((node) => inside.has(node))).size < 2)
      return undefined;
    if (hasDistinctPriorities(net, nodes)) continue;
    const ranked = transitions
      .map((node) => net.transitions[node - net.places.length])
      .sort((a, b) => b.priority - a.priority);
    // The copies of one transition in a subnet share its priority.
    if (new Set(ranked.map(({ element }) => element)).size < ranked.length) return undefined;
    changes.push(
      ...ranked.map(({ element }, rank) => ({ element, priority: ranked.length - rank })),
    );
  }
  return changes;
}

/** An arc from one LP to another. */
export interface Crossing {
  readonly transition: Path;
  readonly place: Path;
  readonly element: Id;
  readonly title: string;
  readonly lookahead: number;
}

const api = {
  checkLasso(json: string, members: readonly Path[]): LassoCheck {
    const { net } = flatten(JSON.parse(json));
    const chosen = new Set(members);
    const nodes = [...net.places, ...net.transitions];
    const inside = [...nodes.keys()].filter((at) =>
      withAncestors(nodes[at].path).some((path) => chosen.has(path)),
    );
    const { missing, couplings } = findCut(net, new Set(inside));
    return {
      conflict:
        missing.length > 0 && missing.length <= MOST_LISTED
          ? conflictOf(net, new Set(inside), missing)
          : undefined,
      missing: missing.map((node) => ({ path: nodes[node].path, name: nodes[node].name })),
      couplings: couplings.slice(0, MOST_LISTED).map((coupling) => ({
        ends: [coupling.from, coupling.to].map((node) => nodeAt(net, node).path),
        why: explainCoupling(net, coupling),
      })),
    };
  },

  async cluster(json: string, processors: number): Promise<Proposal> {
    return (await import("../../../experiment/plan/propose-clusters.ts")).proposeClusters(
      JSON.parse(json),
      processors,
    );
  },

  /** Those with the least lookahead first. */
  crossings(json: string): { count: number; listed: Crossing[] } {
    const { net } = flatten(JSON.parse(json));
    const lpOf = (kind: "places" | "transitions"): Map<number, number> =>
      new Map(net.lps.flatMap((lp, at) => lp[kind].map((node): [number, number] => [node, at])));
    const [ofPlace, ofTransition] = [lpOf("places"), lpOf("transitions")];
    const all = net.transitions.flatMap((transition, at) =>
      [...new Set(transition.modes.flatMap(({ output }) => output.map(({ place }) => place)))]
        .filter((place) => ofPlace.get(place) !== ofTransition.get(at))
        .map((place) => ({
          transition: transition.path,
          place: net.places[place].path,
          element: transition.element,
          title: `${transition.name} → ${net.places[place].name}`,
          lookahead: arcLookahead(transition, place),
        })),
    );
    return {
      count: all.length,
      listed: all.sort((a, b) => a.lookahead - b.lookahead).slice(0, MOST_LISTED),
    };
  },
};

export type RegionsApi = typeof api;

expose(api);
