import { version } from "../../../package.json";
import { writeNative } from "../../formats/native/write.ts";
import { readModel } from "../../formats/read.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { ModelError } from "../../model/problem.ts";
import { addOverhead, noOverhead } from "../../parallel/protocol.ts";
import type { Shard } from "../replications/context.ts";
import type { Watcher } from "../replications/watcher.ts";
import type { Results, RunReport } from "../results/results.ts";
import { runStudy, type Study } from "../run.ts";
import { isReplicated, isSequential, repeatable, UsageError } from "../settings/settings.ts";
import type { Host } from "../workers/host.ts";
import { fingerprintOf } from "./checkpoint.ts";
import { readEnvelope, writeEnvelope } from "./envelope.ts";

const SHARD = { noun: "shard", version: 2 };

/** A shard carries its model, so that merging needs nothing else. */
interface Content extends Omit<Study, "model"> {
  readonly model: string;
  readonly shard: Shard;
  /** Equal for the shards of one experiment. */
  readonly identity: Readonly<Record<string, string>>;
  readonly run: RunReport;
}

/** One part of a study. The parts take its replications and sweep points in turn. */
export function shardOf(study: Study, shard: Shard): Study {
  const { settings } = study;
  if (!isReplicated(settings) && !settings.sweeps?.length) {
    throw new UsageError(
      "A single run cannot be split into shards. Give --replications or --sweep.",
    );
  }
  if (isReplicated(settings) && isSequential(settings)) {
    throw new UsageError(
      "Shards cannot agree on when results are precise. Give --replications and --until, without a precision.",
    );
  }
  return { ...study, shard };
}

export function writeShard({ model, ...study }: Study, shard: Shard, run: RunReport): string {
  const settings = repeatable(study.settings);
  const identity = {
    model: fingerprintOf(model),
    version,
    "number of shards": String(shard.count),
    set: JSON.stringify([...study.set].sort()),
    ...Object.fromEntries(
      Object.entries(settings).map(([key, value]) => [key, JSON.stringify(value)]),
    ),
  };
  const content: Content = { ...study, settings, shard, identity, run, model: writeNative(model) };
  return writeEnvelope(SHARD, content, { shard, run });
}

/** Equal to the bit to the results of the whole study, but for `run`. */
export async function mergeShards(
  files: readonly { name: string; text: string }[],
  watcher?: Watcher,
): Promise<Results> {
  const shards = files.map(({ name, text }) => ({
    name,
    ...readEnvelope<Content>(SHARD, { text }, name),
  }));
  const textOf = ({ identity }: Content): string => JSON.stringify(Object.entries(identity).sort());
  const texts = shards.map(textOf);
  // The odd one out is the foreign one, wherever it stands in the list.
  const votes = texts.map((text) => texts.filter((other) => other === text).length);
  const usual = shards[votes.indexOf(Math.max(...votes))];
  const { count } = usual.shard;
  const named = new Map<number, string>();
  for (const { name, identity, shard } of shards) {
    const other = Object.keys({ ...identity, ...usual.identity }).find(
      (key) => identity[key] !== usual.identity[key],
    );
    if (other)
      throw new ModelError(
        `${name} is a foreign shard: its ${other} differs from that of ${usual.name}.`,
      );
    const twin = named.get(shard.index);
    if (twin)
      throw new ModelError(
        `Shard ${shard.index}/${count} is there twice: as ${twin} and as ${name}.`,
      );
    named.set(shard.index, name);
  }
  const missing = Array.from({ length: count }, (_, at) => at + 1).filter(
    (index) => !named.has(index),
  );
  if (missing.length > 0) {
    const list = listNames(
      missing.map((index) => `${index}/${count}`),
      20,
    );
    throw new ModelError(
      missing.length === 1 ? `Shard ${list} is missing.` : `Shards ${list} are missing.`,
    );
  }

  const { model } = readModel(new TextEncoder().encode(usual.model));
  const journal = new Map(shards.flatMap((each) => [...each.journal]));
  const nowhere: Host = {
    cores: 1,
    startWorker() {
      throw new ModelError(
        "A shard lacks some of its runs. It was stopped early, or made by another version.",
      );
    },
  };
  const results = await runStudy(
    { model, settings: usual.settings, set: usual.set, journal },
    nowhere,
    { watcher },
  );
  const runs = shards.map(({ run }) => run);
  const overhead = noOverhead();
  for (const run of runs) addOverhead(overhead, run);
  const seconds = Math.max(...runs.map((run) => run.seconds));
  const shares = runs.flatMap((run) => run.shares);
  const run = {
    ...results.run,
    protocol: usual.run.protocol,
    workers: shares.length,
    ...overhead,
    seconds,
    shares,
  };
  return { ...results, run };
}
