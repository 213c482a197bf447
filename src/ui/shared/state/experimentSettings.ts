import type { Experiment, RunSettings } from "../../../model/types.ts";
import { currentDraft, edit, useDraft } from "./document.ts";

/** The settings that Run uses: those of the model's first experiment. */
export function useExperiment(): RunSettings {
  return useDraft().all("experiment")[0] ?? {};
}

/** An undefined value returns a setting to its default. */
export function changeExperiment(settings: RunSettings): void {
  const draft = currentDraft();
  const saved = draft.all("experiment")[0] ?? {
    type: "experiment",
    id: draft.freshId(),
    name: "Experiment",
  };
  const fields = Object.entries({ ...saved, ...settings }).filter(
    ([, value]) => value !== undefined,
  );
  edit("Change the experiment", { put: [Object.fromEntries(fields) as unknown as Experiment] });
}

/** Makes another saved experiment the first, by trading places with it. */
export function chooseExperiment(id: string): void {
  const [first] = currentDraft().all("experiment");
  const chosen = currentDraft().find("experiment", id);
  if (!chosen || chosen === first) return;
  edit(`Use ${chosen.name}`, {
    put: [
      { ...chosen, id: first.id },
      { ...first, id },
    ],
  });
}
