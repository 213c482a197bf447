import { explainCoupling, nodeAt } from "../../../compile/couplings.ts";
import { findCut, findRegions } from "../../../compile/regions.ts";
import type { Priority } from "../../../model/edits/priorities.ts";
import type { FlatNet } from "../../../model/flat/types.ts";
import { flatten } from "../../../model/flatten.ts";
import type { Id, Path } from "../../../model/types.ts";
import { elementsOf, type Model } from "../../../model/types.ts";
import {
  cutRefusal,
  hasDistinctPriorities,
  partedUsersOfQueue,
} from "../../../parallel/null-message/cut-regions.ts";

const MOST_LISTED = 2000;

/** The nodes that a lasso must also hold so as not to split a region, and why. */
export interface LassoCheck {
  readonly lp: Id;
  readonly missing: readonly { readonly path: Path; readonly name: string }[];
  readonly couplings: readonly { readonly ends: readonly Path[]; readonly why: string }[];
  /** If it cuts only conflicts that null messages can settle: the priorities that transitions lack for that. */
  readonly conflict: readonly Priority[] | undefined;
  /** If it parts the transitions of a conflict that they cannot settle: why. */
  readonly refusal: string | undefined;
}

/** What null messages need to settle the conflict of a region that is cut, or why they cannot. */
function prioritiesFor(
  net: FlatNet,
  nodes: readonly number[],
  inside: ReadonlySet<number>,
): Priority[] | string {
  const transitions = nodes.filter((node) => node >= net.places.length);
  if (new Set(transitions.map((node) => inside.has(node))).size < 2) return "";
  const parted = partedUsersOfQueue(net, nodes, (node) => inside.has(node));
  const refusal = cutRefusal(net, nodes) ?? (parted && `${parted.join(" and ")} wait in one queue`);
  if (refusal) return refusal;
  if (hasDistinctPriorities(net, nodes)) return [];
  const ranked = transitions
    .map((node) => net.transitions[node - net.places.length])
    .sort((a, b) => b.priority - a.priority);
  // An instance on the top sheet can give each of its cells one value for a transition's priority.
  const keys = ranked.map(({ path, element }) => `${path.split("/")[0]}/${element}`);
  const twin = ranked.find((_, at) => keys.indexOf(keys[at]) !== at);
  if (twin)
    return `${twin.name} and its copy in the same instance would need different priorities. Detach that instance first`;
  return ranked.map(({ path }, rank) => ({ path, priority: ranked.length - rank }));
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
        cut.missing.length <= MOST_LISTED ? prioritiesFor(net, nodes, inside) : "",
      ]),
    );
    const isOpen = (node: number): boolean => {
      const need = needs.get(ofNode[node]);
      return !hasNulls || typeof need !== "object" || need.length > 0;
    };
    const missing = cut.missing.filter(isOpen);
    if (missing.length === 0) return [];
    const priorities = [...needs.values()];
    return {
      lp,
      conflict: priorities.every((each) => typeof each !== "string")
        ? priorities.flat()
        : undefined,
      refusal: priorities.filter((each) => typeof each === "string").find(Boolean),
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
