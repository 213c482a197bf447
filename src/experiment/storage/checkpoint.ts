import { isWhole } from "../../kernel/serialisation.ts";
import { behaviourKey } from "../../model/behaviour.ts";
import { ModelError } from "../../model/problem.ts";
import type { Model, RunSettings } from "../../model/types.ts";
import type { TrajectoryRecord } from "../replications/trajectory.ts";
import type { Study } from "../run.ts";
import { overridden, repeatable } from "../settings/settings.ts";
import { checksum, readEnvelope, type Stored, writeEnvelope } from "./envelope.ts";

const CHECKPOINT = { noun: "checkpoint", version: 2 };

interface Content extends Omit<Study, "model"> {
  readonly fingerprint: string;
}

const fingerprints = new WeakMap<Model, string>();

/** The same for models that behave alike, however they are drawn or clustered. */
export function fingerprintOf(model: Model): string {
  const known = fingerprints.get(model) ?? checksum(model.elements.map(behaviourKey).join(""));
  fingerprints.set(model, known);
  return known;
}

/** Arrays are far quicker to attach than to put into the text. */
export function writeCheckpoint({ model, ...study }: Study, longestInline = Infinity): Stored {
  // How the machine is used is chosen anew on resuming.
  const content: Content = {
    ...study,
    settings: repeatable(study.settings),
    fingerprint: fingerprintOf(model),
  };
  const attachments: Float64Array[] = [];
  const text = writeEnvelope(CHECKPOINT, content, {}, { arrays: attachments, longestInline });
  return { text, attachments };
}

function readCheckpoint(stored: Stored, name: string): Content {
  const content = readEnvelope<Content>(CHECKPOINT, stored, name);
  for (const [key, entry] of content.journal) {
    const { saved } = key.startsWith("run ") ? (entry as TrajectoryRecord) : { saved: undefined };
    if (saved && !isWhole(saved.kernels))
      throw new ModelError(
        `${name} is damaged: the state of a run was not stored whole. Start the run afresh.`,
      );
  }
  return content;
}

/** The journal of a checkpoint of just this study. Throws a `ModelError` that says why, if it is not one. */
export function journalFor(study: Study, stored: Stored, name: string): Study["journal"] {
  const { fingerprint, ...saved } = readCheckpoint(stored, name);
  const identityOf = ({ settings, set, shard }: Omit<Study, "model">): string =>
    JSON.stringify([
      Object.entries(repeatable(settings))
        .filter(([, value]) => value !== undefined)
        .sort(),
      [...set].sort(),
      shard,
    ]);
  if (fingerprint !== fingerprintOf(study.model))
    throw new ModelError(`${name} is a checkpoint of another model.`);
  if (identityOf(saved) !== identityOf(study))
    throw new ModelError(`${name} is a checkpoint with other settings.`);
  return saved.journal;
}

/** What the work in a journal rests on. The rest may change, which is how a run is extended. */
const FIXED = ["seed", "method", "warmup", "stats", "sweeps", "condition"] as const;

/** The study that a checkpoint goes on with. Settings that are not given stay as they were. */
export function resumeStudy(
  stored: Stored,
  name: string,
  model: Model,
  given: RunSettings,
  set?: Study["set"],
): Study {
  const { fingerprint, ...saved } = readCheckpoint(stored, name);
  if (fingerprint !== fingerprintOf(model)) {
    throw new ModelError(
      `${name} is a checkpoint of another model, or of this one before it was changed.`,
    );
  }
  const settings = overridden(saved.settings, given);
  const refuseIfOther = (what: string, then: unknown, now: unknown): void => {
    const [was, is] = [then, now].map((value) => JSON.stringify(value) ?? "none");
    if (was !== is)
      throw new ModelError(`${name} was made with ${what} ${was}, and cannot go on with ${is}.`);
  };
  for (const key of FIXED) refuseIfOther(key, saved.settings[key], settings[key]);
  for (const [parameter, value] of set ?? [])
    refuseIfOther(`--set ${parameter}`, saved.set.get(parameter), value);
  return { ...saved, model, settings };
}
