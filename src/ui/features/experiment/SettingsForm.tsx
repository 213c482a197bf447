import { ChartSpline } from "lucide-react";
import { type ReactElement, useState } from "react";
import {
  CONDITION_TARGETS,
  DEFAULT_PRECISION,
  defaultMethod,
  hasPrecision,
  isReplicated,
  MAX_REPLICATIONS,
  MAX_WORKERS,
  usesWarmup,
} from "../../../experiment/settings/settings.ts";
import { type Method, PROTOCOLS, type RunSettings } from "../../../model/types.ts";
import { PROTOCOL_LABELS } from "../../../parallel/labels.ts";
import { ExpressionField } from "../../shared/forms/ExpressionField.tsx";
import { optionsOf } from "../../shared/forms/fields.tsx";
import { StatsLevelSelect } from "../../shared/forms/StatsLevelSelect.tsx";
import { SweepsForm } from "../../shared/forms/SweepsForm.tsx";
import { useDraft } from "../../shared/state/document.ts";
import {
  changeExperiment,
  chooseExperiment,
  useExperiment,
} from "../../shared/state/experimentSettings.ts";
import { useTopScope } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { NumberField, TextField } from "../../shared/widgets/TextField.tsx";
import { startWelch } from "../run/actions.ts";
import { usePreflight } from "../run/preflight.ts";
import { isUnderWay, useRun } from "../run/store.ts";

const METHOD_LABELS: Record<Method, string> = {
  pooled: "Pooled runs",
  "batch-means": "Batch means",
  replications: "Replications",
  regenerative: "Regenerative",
  transient: "Transient, over time",
  recurrence: "Max-plus recurrence",
};

/** For a setting where 0 means "not set". */
function orDefault(value: number | undefined): number | undefined {
  return value || undefined;
}

export function SettingsForm(): ReactElement {
  const saved = useDraft().all("experiment");
  const settings = useExperiment();
  const scope = useTopScope();
  const noRegeneration = usePreflight((preflight) => preflight.noRegeneration);
  const usual = defaultMethod(settings, useDraft().all("lp"));
  const { method = usual, until, warmup, precision, replications, condition, workers } = settings;
  const methods = optionsOf(METHOD_LABELS).filter(
    ({ value }) => value !== "regenerative" || !noRegeneration || method === value,
  );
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
        <Select
          label="Method"
          value={settings.method ?? ""}
          options={[
            { value: "", label: `Automatic: ${METHOD_LABELS[usual].toLowerCase()}` },
            ...methods,
          ]}
          error={method === "regenerative" ? noRegeneration : undefined}
          onChange={(value) => changeExperiment({ method: value || undefined })}
        />
        <NumberField
          label="Until"
          hint={until && precision ? "The ceiling, in model time." : undefined}
          placeholder={
            method === "transient" ? (condition ? "It is reached" : "Automatic") : "It is precise"
          }
          value={until}
          min={0}
          onCommit={(value) => changeExperiment({ until: orDefault(value) })}
        />
        <NumberField
          label="Precision, %"
          placeholder={until || method === "transient" ? "None" : String(100 * DEFAULT_PRECISION)}
          value={precision && Number((100 * precision).toPrecision(12))}
          min={0}
          onCommit={(value) => changeExperiment({ precision: orDefault(value && value / 100) })}
        />
        {isReplicated(settings) && (
          <NumberField
            label="Replications"
            placeholder="Automatic"
            value={replications}
            integer
            min={2}
            max={MAX_REPLICATIONS}
            onCommit={(value) => changeExperiment({ replications: value })}
          />
        )}
        {method === "transient" && (
          <ExpressionField
            label="Time to reach"
            placeholder="#Buffer >= 10"
            countsTokens
            scope={scope}
            value={condition ?? ""}
            onCommit={(text) => changeExperiment({ condition: text.trim() || undefined })}
          />
        )}
        {method === "transient" && condition && hasPrecision(settings) && (
          <ConditionTarget targets={settings.targets} />
        )}
        {usesWarmup(settings) && (
          <NumberField
            label="Warm-up"
            placeholder="By MSER-5"
            value={warmup === "auto" ? undefined : warmup}
            min={0}
            onCommit={(value) => changeExperiment({ warmup: value })}
          />
        )}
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
      <AdvancedSettings settings={settings} noRegeneration={noRegeneration} />
      <SweepsForm sweeps={settings.sweeps ?? []} />
    </>
  );
}

function ConditionTarget({ targets = [] }: Pick<RunSettings, "targets">): ReactElement {
  const own: readonly string[] = Object.values(CONDITION_TARGETS);
  const [chosen = ""] = targets.length === 1 && own.includes(targets[0]) ? targets : [];
  return (
    <Select
      label="Make precise"
      value={chosen}
      options={[
        { value: "", label: targets.length > 0 && !chosen ? "The named results" : "All results" },
        { value: CONDITION_TARGETS.meanTime, label: "The mean time" },
        { value: CONDITION_TARGETS.probability, label: "The probability" },
      ]}
      onChange={(target) => changeExperiment({ targets: target ? [target] : undefined })}
    />
  );
}

function AdvancedSettings({
  settings,
  noRegeneration,
}: {
  readonly settings: RunSettings;
  readonly noRegeneration: string | undefined;
}): ReactElement {
  const {
    seed,
    confidence = 0.95,
    protocol = "auto",
    absolutePrecision,
    targets,
    stats,
  } = settings;
  const isBusy = useRun(({ status }) => isUnderWay(status));
  const [horizon, setHorizon] = useState<number>();
  const levels = [...new Set([0.9, 0.95, 0.99, confidence])].sort();
  return (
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
      <NumberField
        label="Absolute precision"
        placeholder="None"
        value={absolutePrecision}
        min={0}
        onCommit={(value) => changeExperiment({ absolutePrecision: orDefault(value) })}
      />
      <TextField
        label="Must be precise"
        placeholder="All results"
        hint="Names, with semicolons between."
        value={targets?.join("; ") ?? ""}
        onCommit={(text) => {
          const names = text
            .split(";")
            .map((name) => name.trim())
            .filter(Boolean);
          changeExperiment({ targets: names.length > 0 ? names : undefined });
        }}
      />
      <StatsLevelSelect
        label="Statistics"
        inherited="As each place says"
        value={stats}
        onChange={(level) => changeExperiment({ stats: level })}
      />
      {settings.method === "recurrence" && (
        <Select
          label="Split"
          value={settings.split ?? ""}
          options={optionsOf({ "": "Automatic", space: "In space", time: "In time" })}
          onChange={(split) => changeExperiment({ split: split || undefined })}
        />
      )}
      <Select
        label="Protocol"
        hint="Under one method it changes the time taken, never the results."
        value={protocol}
        options={PROTOCOLS.map((value) => ({ value, label: PROTOCOL_LABELS[value] }))}
        onChange={(value) => changeExperiment({ protocol: value })}
      />
      <NumberField
        label="Welch's plot up to"
        placeholder="Automatic"
        value={horizon}
        min={0}
        onCommit={(value) => setHorizon(orDefault(value))}
      />
      <Button icon={ChartSpline} disabled={isBusy} onClick={() => startWelch(horizon)}>
        Choose the warm-up by eye
      </Button>
      {noRegeneration && <p className="remark">{noRegeneration}</p>}
    </Section>
  );
}
