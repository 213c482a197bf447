import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { quoteName } from "../../../expression/syntax.ts";
import { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import { withField } from "../../../model/edits/properties/fields.ts";
import { leafOf } from "../../../model/path.ts";
import type { Place, Probe } from "../../../model/types.ts";
import { bindField, bindTo } from "../../shared/forms/binding.ts";
import { FormulaField, NameField, optionsOf } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { StatsLevelSelect } from "../../shared/forms/StatsLevelSelect.tsx";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { useScope } from "../../shared/state/names.ts";
import { currentPrefix, useView } from "../../shared/state/view.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Checkbox, Select } from "../../shared/widgets/Field.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { ElementProblems } from "../problems/ProblemList.tsx";

const TRIGGERS = optionsOf({ entry: "on entering", exit: "on leaving" });

/** An experiment's expressions use the names of the top sheet, whichever sheet is showing. */
export function useTopScope(): EditScope {
  return new EditScope(useScope().index, []);
}

function useSelectedPlaces(): Place[] {
  return [...useView((view) => view.selection)]
    .slice(0, 3)
    .flatMap((id) => currentDraft().find("place", id) ?? []);
}

export function MeasuresForm(): ReactElement {
  const scope = useTopScope();
  const { index } = scope;
  const measures = index.draft.all("measure");
  const add = (): void => {
    const [place] = index.namesOn("place", undefined);
    const value = place ? `P{#${quoteName(place)} > 0}` : "0";
    edit("Add a measure", {
      put: [
        {
          type: "measure",
          id: index.draft.freshId(),
          name: index.freshName("measure", undefined, "m"),
          value,
        },
      ],
    });
  };
  return (
    <Section
      title="Measures"
      folded
      summary={measures.length > 0 ? String(measures.length) : undefined}
    >
      <p className="remark">
        {
          "P{#A > 0} is a probability, E{#B} a mean and X{t} a throughput. Combine them as you like."
        }
      </p>
      {measures.map((measure) => (
        <ListItem
          key={measure.id}
          title={`Measure ${measure.name}`}
          onRemove={() => edit(`Remove ${measure.name}`, { remove: [measure.id] })}
          footer={
            <>
              <FormulaField
                label={`Value of ${measure.name}`}
                hideLabel
                binding={bindField(bindTo([measure]), "value")}
                whenEmpty="0"
                countsTokens
                isMeasure
                scope={scope}
              />
              <ElementProblems id={measure.id} />
            </>
          }
        >
          <NameField label="Measure name" hideLabel element={measure} />
        </ListItem>
      ))}
      <Button variant="quiet" icon={Plus} onClick={add}>
        Add measure
      </Button>
    </Section>
  );
}

export function ProbesForm(): ReactElement {
  const { index } = useScope();
  const probes = index.draft.all("probe");
  const selected = useSelectedPlaces();
  const add = (): void => {
    const [from, to] = [selected[0], selected[selected.length - 1]].map(
      ({ id }) => currentPrefix() + id,
    );
    const name = index.freshName("probe", undefined, "probe");
    edit("Add a probe", {
      put: [
        {
          type: "probe",
          id: index.draft.freshId(),
          name,
          from: { place: from, on: "entry" },
          to: { place: to, on: "exit" },
        },
      ],
    });
  };
  return (
    <Section title="Probes" folded summary={probes.length > 0 ? String(probes.length) : undefined}>
      <p className="remark">
        A probe times tokens from one place to another. Select the first, and the second with Shift.
      </p>
      {probes.map((probe) => (
        <ProbeItem key={probe.id} probe={probe} />
      ))}
      <Button
        variant="quiet"
        icon={Plus}
        disabled={selected.length === 0 || selected.length > 2}
        onClick={add}
      >
        Add probe
      </Button>
    </Section>
  );
}

function ProbeItem({ probe }: { readonly probe: Probe }): ReactElement {
  const draft = currentDraft();
  const colours = draft.all("colour");
  const change = (changed: Probe): void => edit(`Change ${probe.name}`, { put: [changed] });
  const carried = probe.colours ?? colours.map(({ id }) => id);
  return (
    <ListItem
      title={`Probe ${probe.name}`}
      onRemove={() => edit(`Remove ${probe.name}`, { remove: [probe.id] })}
      footer={
        <>
          {(["from", "to"] as const).map((end) => (
            <Select
              key={end}
              label={`${end === "from" ? "From" : "To"} ${draft.find("place", leafOf(probe[end].place))?.name ?? "a deleted place"}`}
              value={probe[end].on}
              options={TRIGGERS}
              onChange={(on) => change({ ...probe, [end]: { ...probe[end], on } })}
            />
          ))}
          <StatsLevelSelect
            label="Level"
            inherited="Mean and extremes"
            from={4}
            value={probe.stats}
            onChange={(stats) => change(withField(probe, "stats", stats))}
          />
          {colours.map(({ id, name }) => (
            <Checkbox
              key={id}
              label={`Rides on ${name}`}
              checked={carried.includes(id)}
              onChange={(on) =>
                change({
                  ...probe,
                  colours: on ? [...carried, id] : carried.filter((each) => each !== id),
                })
              }
            />
          ))}
        </>
      }
    >
      <NameField label="Probe name" hideLabel element={probe} />
    </ListItem>
  );
}
