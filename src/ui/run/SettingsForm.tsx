import type { ReactElement } from "react";
import { MAX_WORKERS } from "../../experiment/placement.ts";
import { PROTOCOLS, type Protocol } from "../../model/types.ts";
import { useDraft } from "../state/document.ts";
import { Select } from "../widgets/Field.tsx";
import { Section } from "../widgets/Section.tsx";
import { NumberField } from "../widgets/TextField.tsx";
import { changeExperiment, chooseExperiment, useExperiment } from "./experiment.ts";

const PROTOCOL_LABELS: Record<Protocol, string> = {
  auto: "Automatic",
  serial: "Serial",
  window: "Windows (Nicol and Roy)",
};

export function SettingsForm(): ReactElement {
  const saved = useDraft().all("experiment");
  const { until, warmup, seed, confidence = 0.95, workers, protocol = "auto" } = useExperiment();
  const levels = [...new Set([0.9, 0.95, 0.99, confidence])].sort();
  return (
    <>
      <Section title="Settings">
        {saved.length > 1 && (
          <Select
            label="Saved as"
            value={saved[0].id}
            options={saved.map(({ id, name }) => ({ value: id, label: name }))}
            onChange={chooseExperiment}
          />
        )}
        <NumberField
          label="Until"
          hint="Model time, warm-up included."
          placeholder="Automatic"
          value={until}
          min={0}
          onCommit={(value) => changeExperiment({ until: value || undefined })}
        />
        <NumberField
          label="Warm-up"
          placeholder="Automatic"
          value={warmup === "auto" ? undefined : warmup}
          min={0}
          onCommit={(value) => changeExperiment({ warmup: value })}
        />
        <NumberField
          label="Workers"
          placeholder="Automatic"
          value={workers}
          integer
          min={1}
          max={MAX_WORKERS}
          onCommit={(value) => changeExperiment({ workers: value })}
        />
      </Section>
      <Section title="Advanced settings" folded>
        <NumberField
          label="Seed"
          placeholder="1"
          value={seed}
          integer
          min={0}
          onCommit={(value) => changeExperiment({ seed: value })}
        />
        <Select
          label="Confidence"
          value={String(confidence)}
          options={levels.map((level) => ({
            value: String(level),
            label: `${+(100 * level).toFixed(4)}%`,
          }))}
          onChange={(level) => changeExperiment({ confidence: Number(level) })}
        />
        <Select
          label="Protocol"
          hint="It changes the time taken, never the results."
          value={protocol}
          options={PROTOCOLS.map((value) => ({ value, label: PROTOCOL_LABELS[value] }))}
          onChange={(value) => changeExperiment({ protocol: value })}
        />
      </Section>
    </>
  );
}
