// Checks a lasso against the net's regions, clusters automatically, predicts what a partition gains,
// and lists the arcs between LPs.

import { expose } from "comlink";
import { arcLookahead } from "../../../compile/lookahead.ts";
import type { PartitionForecast } from "../../../experiment/plan/assess-partition.ts";
import type { Proposal } from "../../../experiment/plan/propose-clusters.ts";
import { flatten } from "../../../model/flatten.ts";
import type { Id, Path } from "../../../model/types.ts";
import { checkLassos, type LassoCheck } from "./checkLassos.ts";

const MOST_LISTED = 2000;

/** An arc from one LP to another. */
export interface Crossing {
  readonly transition: Path;
  readonly place: Path;
  readonly element: Id;
  readonly title: string;
  readonly lookahead: number;
}

const api = {
  checkLassos(json: string, lps: readonly Id[]): LassoCheck[] {
    return checkLassos(JSON.parse(json), lps);
  },

  async assess(json: string): Promise<PartitionForecast> {
    const { assessPartition } = await import("../../../experiment/plan/assess-partition.ts");
    return assessPartition(JSON.parse(json), navigator.hardwareConcurrency || 1);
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
