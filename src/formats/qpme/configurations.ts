import { type Experiment, elementsOf, type Model } from "../../model/types.ts";
import type { ExportBuilder } from "../export-builder.ts";
import { type Attributes, tag } from "../xml-writer.ts";

/** It gives residence times, as Petriloom's default does. */
const STATS_LEVEL = 3;
/** The part of a run that stands in for an automatic warm-up. */
const RAMP_UP = 0.1;
const STOP_CHECKS = 100;
const LEFT_OUT = ["seed", "targets", "sweeps", "stats"] as const;

type Run = Experiment & { readonly until: number };

/** SimQPN needs a length, and of its methods only batch means runs a net with queues. */
function isRun(experiment: Experiment): experiment is Run {
  const { method = "batch-means", until } = experiment;
  return method === "batch-means" && until !== undefined;
}

function stoppingRule({ precision, absolutePrecision }: Run): string {
  if (precision !== undefined) return "RELPRC";
  return absolutePrecision === undefined ? "FIXEDLEN" : "ABSPRC";
}

/** Places get no intervals. Many are always empty, and would never become precise. */
function batchSettings(run: Run, of: "place" | "queue" | "probe"): Attributes {
  const settings = {
    signLev: Number((1 - (run.confidence ?? 0.95)).toPrecision(10)),
    reqAbsPrc: run.absolutePrecision ?? 0,
    reqRelPrc: run.precision ?? 0,
    batchSize: 200,
    minBatches: of === "place" ? 0 : 60,
    numBMeansCorlTested: of === "place" ? 0 : 50,
    bucketSize: 0,
    maxBuckets: 0,
  };
  const named = (key: string): string => `queue${key[0].toUpperCase()}${key.slice(1)}`;
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [of === "queue" ? named(key) : key, value]),
  );
}

/** A model's experiments as run configurations, which QPME spreads over the net, its places and their colours. */
export class Configurations {
  private readonly runs = new Map<string, Run>();
  private count = 0;

  constructor(model: Model, out: ExportBuilder) {
    for (const experiment of elementsOf(model, "experiment")) {
      const warn = (cause: string): void => out.warn(cause, experiment.name);
      if (!isRun(experiment)) {
        warn("Experiments are left out unless they use batch means and have a length");
        continue;
      }
      if (typeof experiment.warmup !== "number")
        warn("An automatic warm-up becomes a tenth of the run");
      if (stoppingRule(experiment) !== "FIXEDLEN")
        warn("QPME asks the precision of the times in queues and probes alone");
      if (LEFT_OUT.some((key) => experiment[key] !== undefined))
        warn("Seeds, sweeps, targets and levels are left out");
      // SimQPN looks a name up between apostrophes.
      let name = experiment.name.replaceAll("'", "’");
      while (this.runs.has(name)) name += "_";
      this.runs.set(name, experiment);
    }
    if (this.runs.size === 0)
      out.warn("Add a run configuration in QPME, as there is none", model.name);
  }

  ofNet(): string[] {
    return this.each("simqpn-configuration", (run) => ({
      scenario: 1,
      "stopping-rule": stoppingRule(run),
      "ramp-up-length": typeof run.warmup === "number" ? run.warmup : RAMP_UP * run.until,
      "total-run-length": run.until,
      "time-between-stop-checks": run.until / STOP_CHECKS,
      "seconds-between-stop-checks": 0,
      "time-before-initial-heart-beat": run.until / STOP_CHECKS,
      "seconds-between-heart-beats": 60,
      "verbosity-level": 0,
      "output-directory": ".",
    }));
  }

  /** Or of a probe. */
  ofPlace(): string[] {
    return this.each("simqpn-place-configuration", () => ({ statsLevel: STATS_LEVEL }));
  }

  ofColour(owner: "ordinary" | "queueing" | "probe"): string[] {
    const isQueueing = owner === "queueing";
    const kind = `simqpn-batch-means-${isQueueing ? "queueing-" : ""}color-configuration`;
    return this.each(kind, (run) => ({
      ...batchSettings(run, owner === "probe" ? owner : "place"),
      ...(isQueueing ? batchSettings(run, "queue") : {}),
    }));
  }

  private each(kind: string, attributesOf: (run: Run) => Attributes): string[] {
    return Array.from(this.runs, ([name, run]) =>
      tag("meta-attribute", {
        id: `_m${this.count++}`,
        "xsi:type": kind,
        "configuration-name": name,
        ...attributesOf(run),
      }),
    );
  }
}
