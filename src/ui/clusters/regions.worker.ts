import { expose } from "comlink";
import { arcLookahead } from "../../compile/lookahead.ts";
import { findCut } from "../../compile/regions.ts";
import { explainTie, nodeAt } from "../../compile/ties.ts";
import { flatten } from "../../model/flatten.ts";
import { withAncestors } from "../../model/path.ts";
import type { Id, Path } from "../../model/types.ts";

const MOST_LISTED = 2000;

/** What a lasso lacks if it is not to split a region. */
export interface Lack {
  readonly missing: readonly { readonly path: Path; readonly name: string }[];
  readonly ties: readonly { readonly ends: readonly Path[]; readonly why: string }[];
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
  lack(json: string, members: readonly Path[]): Lack {
    const { net } = flatten(JSON.parse(json));
    const chosen = new Set(members);
    const nodes = [...net.places, ...net.transitions];
    const inside = [...nodes.keys()].filter((at) =>
      withAncestors(nodes[at].path).some((path) => chosen.has(path)),
    );
    const { missing, ties } = findCut(net, new Set(inside));
    return {
      missing: missing.map((node) => ({ path: nodes[node].path, name: nodes[node].name })),
      ties: ties.slice(0, MOST_LISTED).map((tie) => ({
        ends: [tie.from, tie.to].map((node) => nodeAt(net, node).path),
        why: explainTie(net, tie),
      })),
    };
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
