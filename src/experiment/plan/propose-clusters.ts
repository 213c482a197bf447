import { nodeAt } from "../../compile/couplings.ts";
import type { Model, Path } from "../../model/types.ts";
import { clusterNet } from "../../parallel/clustering/cluster.ts";
import type { Plan } from "../../parallel/protocol.ts";
import { overridden, savedSettings } from "../settings/settings.ts";
import { DesignPoint } from "./design-point.ts";

export interface Proposal {
  /** For all that is not in a pinned LP. Processors count from 1. */
  readonly lps: readonly {
    readonly members: readonly Path[];
    readonly processor: number;
    readonly reason: string;
  }[];
  /** Over the serial run, with a core for each processor, under the protocol that promises most. */
  readonly speedUp: number;
  readonly protocol: Plan["protocol"];
}

/** Clusters a net and maps it to processors, by what a short pilot run shows. Throws a `ModelError` if it cannot run. */
export function proposeClusters(model: Model, processors: number): Proposal {
  const settings = overridden(
    { seed: savedSettings(model).seed },
    { method: "batch-means", protocol: "serial" },
  );
  const { compiled, pilot, placer } = new DesignPoint(
    model,
    0,
    new Map(),
    settings,
    () => processors,
  );
  const { clusters, workerOfRegion } = clusterNet(compiled, pilot, processors);
  const paths = Array.from({ length: compiled.regions.count }, (): Path[] => []);
  for (const [node, region] of compiled.regions.ofNode.entries())
    paths[region].push(nodeAt(compiled.net, node).path);
  const { speedUp, plan } = placer.forecast(workerOfRegion);
  return {
    lps: clusters.map(({ regions, processor, reason }) => ({
      members: regions.flatMap((region) => paths[region]),
      processor: processor + 1,
      reason,
    })),
    speedUp,
    protocol: plan.protocol,
  };
}
