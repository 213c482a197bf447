import { explainCoupling, nodeAt } from "../../../compile/couplings.ts";
import { findCut, findRegions } from "../../../compile/regions.ts";
import type { FlatNet } from "../../../model/flat/types.ts";
import { flatten } from "../../../model/flatten.ts";
import type { Id, Path } from "../../../model/types.ts";
import { elementsOf, type Model } from "../../../model/types.ts";
import { cutRefusal, hasDistinctPriorities } from "../../../parallel/null-message/cut-regions.ts";

const MOST_LISTED = 2000;

/** The nodes that a lasso must also hold so as not to split a region, and why. */
export interface LassoCheck {
  readonly lp: Id;
  readonly missing: readonly { readonly path: Path; readonly name: string }[];
  readonly couplings: readonly { readonly ends: readonly Path[]; readonly why: string }[];
  /** If it cuts only conflicts that null messages can settle: the priorities that transitions lack for that. */
  readonly conflict: readonly Priority[] | undefined;
}

interface Priority {
  readonly element: Id;
  readonly priority: number;
}

/** What null messages need to settle the conflict of a region that is cut. Undefined if they cannot. */
function prioritiesFor(
  net: FlatNet,
  nodes: readonly number[],
  inside: ReadonlySet<number>,
): Priority[] | undefined {
  const transitions = nodes.filter((node) => node >= net.places.length);
  if (cutRefusal(net, nodes) || new Set(transitions.map((node) => inside.has(node))).size < 2)
    return undefined;
  if (hasDistinctPriorities(net, nodes)) return [];
  const ranked = transitions
    .map((node) => net.transitions[node - net.places.length])
    .sort((a, b) => b.priority - a.priority);
  // The copies of one transition in a subnet share its priority.
  if (new Set(ranked.map(({ element }) => element)).size < ranked.length) return undefined;
  return ranked.map(({ element }, rank) => ({ element, priority: ranked.length - rank }));
}

/** Of these LPs, those that cut a region. A conflict that null messages are set up to settle may be cut. */
export function checkLassos(model: Model, lps: readonly Id[]): LassoCheck[] {
  const { net } = flatten(model);
  const { ofNode } = findRegions(net);
  const hasNulls = elementsOf(model, "experiment").at(0)?.protocol === "null-message";
  return lps.flatMap((lp) => {
    const flat = net.lps.find(({ element }) => element === lp);
    if (!flat) return [];
    const inside = new Set([
      ...flat.places,
      ...flat.transitions.map((at) => net.places.length + at),
    ]);
    const cut = findCut(net, inside);
    const nodesOf = new Map(cut.missing.map((node) => [ofNode[node], [] as number[]]));
    for (const [node, region] of ofNode.entries()) nodesOf.get(region)?.push(node);
    const needs = new Map(
      [...nodesOf].map(([region, nodes]) => [
        region,
        cut.missing.length <= MOST_LISTED ? prioritiesFor(net, nodes, inside) : undefined,
      ]),
    );
    const isOpen = (node: number): boolean => !hasNulls || needs.get(ofNode[node])?.length !== 0;
    const missing = cut.missing.filter(isOpen);
    if (missing.length === 0) return [];
    const priorities = [...needs.values()];
    return {
      lp,
      conflict: priorities.every((each) => each !== undefined) ? priorities.flat() : undefined,
      missing: missing.map((node) => nodeAt(net, node)).map(({ path, name }) => ({ path, name })),
      couplings: cut.couplings
        .filter(({ from }) => isOpen(from))
        .slice(0, MOST_LISTED)
        .map((coupling) => ({
          ends: [coupling.from, coupling.to].map((node) => nodeAt(net, node).path),
          why: explainCoupling(net, coupling),
        })),
    };
  });
}
