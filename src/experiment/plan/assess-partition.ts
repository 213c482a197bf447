import type { Model } from "../../model/types.ts";
import { processorsOfWorkers } from "../../parallel/mapping.ts";
import type { Plan } from "../../parallel/protocol.ts";
import { overridden, savedSettings } from "../settings/settings.ts";
import { DesignPoint } from "./design-point.ts";
import { divideWorkers } from "./worker-division.ts";

export interface PartitionForecast {
  /** By worker: the processors that it stands for, and its share of the load. */
  readonly workers: readonly { readonly processors: readonly number[]; readonly load: number }[];
  /** Over the serial run, with a core for each worker, under the protocol that promises most. */
  readonly speedUp: number;
  readonly protocol: Plan["protocol"];
}

/** What a split run of the model's LPs would come to, by a short pilot run. Throws a `ModelError` if it cannot run. */
export function assessPartition(model: Model, cores: number): PartitionForecast {
  const { seed, workers } = savedSettings(model);
  const settings = overridden({ seed, workers }, { method: "batch-means", protocol: "serial" });
  const { each } = divideWorkers(settings, 1, cores);
  const { compiled, placer } = new DesignPoint(model, 0, new Map(), settings, (net) =>
    Math.max(2, each(net)),
  );
  const { loads, speedUp, plan } = placer.assess();
  return {
    workers: processorsOfWorkers(compiled, loads.length)
      .map((processors, worker) => ({ processors, load: loads[worker] }))
      .sort((a, b) => a.processors[0] - b.processors[0]),
    speedUp,
    protocol: plan.protocol,
  };
}
