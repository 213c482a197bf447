import { constantOf, semiflowsOf } from "../../analysis/structure/semiflows.ts";
import { unfold } from "../../analysis/structure/unfolding.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { DisjointSets } from "../../compile/disjoint-sets.ts";
import { Total } from "../../kernel/kernel.ts";
import { NONE } from "../../model/flat/types.ts";
import { type Graph, totalOf } from "./graph.ts";
import { type Activity, departuresIn } from "./traffic.ts";

/** Invariants take long to find in a net of more places. */
const MOST_PLACES = 400;
/** An edge is heavy if it carries this share of the traffic of both its ends. */
const HEAVY = 0.6;

export const RULES = {
  exclusion: "mutually exclusive transitions",
  lane: "a lane that one token leaves before the next comes",
  choice: "the branches of a choice that are seldom busy at once",
  traffic: "heavy traffic",
} as const;
export type Rule = keyof typeof RULES;

export interface Merged {
  readonly sets: DisjointSets;
  /** By region: the rule that first joined it to another. */
  readonly ruleOf: (Rule | undefined)[];
}

/**
 * Walter's merging rules: joins regions between which little would happen side by side. The arcs of a
 * distributor, which sets all its branches going at once, are never merged across.
 */
export function mergeRegions(
  compiled: CompiledNet,
  activity: Activity,
  graph: Graph,
  mostLoad: number,
  isFree: (region: number) => boolean,
): Merged {
  const { net, regions, layout, tables } = compiled;
  const sets = new DisjointSets(regions.count);
  const ruleOf = new Array<Rule | undefined>(regions.count);
  const load = graph.load.slice();
  // The mean number of services and firings under way: a throughput times a delay, by Little's law.
  const busy = new Float64Array(regions.count);
  const timed = [
    ...layout.firings,
    ...layout.holdings.flat().flatMap(({ queued }) => (queued === NONE ? [] : queued)),
  ];
  for (const slot of timed)
    busy[tables.slotRegion[slot]] +=
      activity.totals[slot * Total.size + Total.area] / activity.time || 0;
  net.transitions.forEach(({ kind, modes: [{ input }] }, index) => {
    const waits =
      kind === "race" ? input.map(({ place, colour }) => layout.of(place, colour)[0].tokens) : [];
    const held = waits.map(
      (slot) => activity.totals[slot * Total.size + Total.area] / activity.time || 0,
    );
    if (held.length > 0) busy[regions.ofNode[net.places.length + index]] += Math.min(...held);
  });
  const join = (members: readonly number[], rule: Rule, mostBusy = Infinity): void => {
    const roots = [...new Set(members.map((region) => sets.least(region)))];
    const [joint, jointBusy] = [load, busy].map((values) =>
      totalOf(roots.map((root) => values[root])),
    );
    if (roots.length < 2 || joint > mostLoad || jointBusy > mostBusy || !members.every(isFree))
      return;
    for (const root of roots) sets.join(root, roots[0]);
    for (const region of members) ruleOf[region] ??= rule;
    [load[sets.least(roots[0])], busy[sets.least(roots[0])]] = [joint, jointBusy];
  };

  const unfolding = net.places.length <= MOST_PLACES ? unfold(net) : undefined;
  for (const flow of (unfolding && semiflowsOf(unfolding).ofPlaces) ?? []) {
    if (unfolding && constantOf(unfolding, flow) === 1n)
      join(
        flow.map(([cell]) => regions.ofNode[unfolding.cells[cell].place]),
        "exclusion",
      );
  }

  const [onward, sources] = [0, 1].map(() =>
    Array.from({ length: regions.count }, () => new Set<number>()),
  );
  const distributes = new Uint8Array(regions.count);
  net.transitions.forEach(({ modes }, index) => {
    const from = regions.ofNode[net.places.length + index];
    for (const { output } of modes) {
      const targets = new Set(
        output.map(({ place }) => regions.ofNode[place]).filter((to) => to !== from),
      );
      if (targets.size > 1 && departuresIn(activity, layout.firings[index]) > 0)
        distributes[from] = 1;
      for (const to of targets) {
        onward[from].add(to);
        sources[to].add(from);
      }
    }
  });
  onward.forEach((targets, from) => {
    const [next] = targets;
    if (targets.size === 1 && sources[next].size === 1) join([from, next], "lane", 1);
    else if (targets.size > 1 && !distributes[from]) join([from, ...targets], "choice", 1);
  });

  const { first, to, cost } = graph;
  const all = graph.load.map((_, region) =>
    totalOf(cost.subarray(first[region], first[region + 1])),
  );
  for (let region = 0; region < regions.count; region++) {
    for (let edge = first[region]; edge < first[region + 1]; edge++) {
      const other = to[edge];
      const isDistributed =
        (distributes[region] && onward[region].has(other)) ||
        (distributes[other] && onward[other].has(region));
      if (!isDistributed && cost[edge] > HEAVY * Math.max(all[region], all[other]))
        join([region, other], "traffic");
    }
  }
  return { sets, ruleOf };
}
