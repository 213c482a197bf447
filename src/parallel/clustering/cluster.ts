import type { CompiledNet } from "../../compile/compile.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { lpOfRegions } from "../mapping.ts";
import { contracted, matching, renumbered, totalOf } from "./graph.ts";
import { mergeRegions, RULES, type Rule } from "./merging-rules.ts";
import { partition } from "./partition.ts";
import { type Activity, trafficOf } from "./traffic.ts";

/** A rule makes no group larger than this share of a processor's load, so that the cut can be even. */
const LARGEST_GROUP = 1 / 3;
/** In a large net each processor gets about this many LPs, which can move when the load drifts. */
const LPS_PER_PROCESSOR = 8;
const LEAST_REGIONS_PER_LP = 16;

export interface Cluster {
  readonly regions: readonly number[];
  /** Counted from 0. */
  readonly processor: number;
  readonly reason: string;
}

/** Clusters all but the pinned LPs: minimum regions, the merging rules, then a balanced cut. */
export function clusterNet(
  compiled: CompiledNet,
  activity: Activity,
  processors: number,
): { clusters: Cluster[]; workerOfRegion: Int32Array } {
  const { net, regions } = compiled;
  const graph = trafficOf(compiled, activity);
  const { lpOf } = lpOfRegions(compiled);
  const pinnedTo = (region: number): number | undefined => {
    const lp = net.lps[lpOf[region]];
    return lp?.pinned ? ((lp.processor ?? 1) - 1) % processors : undefined;
  };
  const total = totalOf(graph.load);
  const shares = new Array<number>(processors).fill(total / processors);
  graph.load.forEach((load, region) => {
    const processor = pinnedTo(region);
    if (processor !== undefined) shares[processor] = Math.max(0, shares[processor] - load);
  });
  const isFree = (region: number): boolean => pinnedTo(region) === undefined;
  const { sets, ruleOf } = mergeRegions(
    compiled,
    activity,
    graph,
    (LARGEST_GROUP * total) / processors,
    isFree,
  );
  const groupOf = renumbered(regions.count, (region) => (isFree(region) ? sets.least(region) : -1));
  const partOf = partition(contracted(graph, groupOf), shares);
  const workerOfRegion = groupOf.map((group, region) => pinnedTo(region) ?? partOf[group]);

  const clusters = shares.flatMap((_, processor) => {
    let lpOfRegion = renumbered(regions.count, (region) =>
      workerOfRegion[region] === processor ? groupOf[region] : -1,
    );
    let own = contracted(graph, lpOfRegion);
    const held = lpOfRegion.filter((lp) => lp >= 0).length;
    const wanted = Math.min(LPS_PER_PROCESSOR, Math.ceil(held / LEAST_REGIONS_PER_LP));
    for (let before = Infinity; own.load.length > wanted && own.load.length < before; ) {
      const pairs = matching(own, (2 * totalOf(own.load)) / wanted);
      before = own.load.length;
      lpOfRegion = lpOfRegion.map((lp) => pairs[lp] ?? -1);
      own = contracted(own, pairs);
    }
    const members = Array.from(own.load, (): number[] => []);
    for (const [region, lp] of lpOfRegion.entries()) members[lp]?.push(region);
    return members.map((inside, lp) => ({
      regions: inside,
      processor,
      reason: reasonFor(
        inside.map((region) => ruleOf[region]),
        own.load[lp] / total,
      ),
    }));
  });
  return { clusters, workerOfRegion };
}

function reasonFor(rules: readonly (Rule | undefined)[], share: number): string {
  const load = `${Math.max(1, Math.round(100 * share))}% of the load`;
  if (rules.length === 1) return `One minimum region, with ${load}.`;
  const used = [...new Set(rules)].flatMap((rule) => (rule ? RULES[rule] : []));
  const why =
    used.length > 0
      ? `It keeps together ${listNames(used)}.`
      : "They exchange more tokens with each other than with the rest.";
  return `${rules.length.toLocaleString("en")} regions with ${load}. ${why}`;
}
