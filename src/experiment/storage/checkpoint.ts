import { behaviourKey } from "../../model/behaviour.ts";
import { ModelError } from "../../model/problem.ts";
import type { Model, RunSettings } from "../../model/types.ts";
import type { Study } from "../run.ts";
import { overridden, repeatable } from "../settings/settings.ts";
import { checksum, readEnvelope, writeEnvelope } from "./envelope.ts";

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

export function writeCheckpoint({ model, ...study }: Study): string {
  // How the machine is used is chosen anew on resuming.
  const settings = repeatable(study.settings);
  return writeEnvelope(CHECKPOINT, {
    ...study,
    settings,
    fingerprint: fingerprintOf(model),
  } satisfies Content);
}

/** What the work in a journal rests on. The rest may change, which is how a run is extended. */
const FIXED = ["seed", "method", "warmup", "stats", "sweeps", "condition"] as const;

/** The study that a checkpoint goes on with. Settings that are not given stay as they were. */
export function resumeStudy(
  text: string,
  name: string,
  model: Model,
  given: RunSettings,
  set?: Study["set"],
): Study {
  const { fingerprint, ...saved } = readEnvelope<Content>(CHECKPOINT, text, name);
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
