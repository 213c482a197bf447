import type { ReactElement } from "react";
import { withField } from "../../../model/edits/properties/fields.ts";
import { leafOf } from "../../../model/path.ts";
import type { Probe } from "../../../model/types.ts";
import { NameField, optionsOf } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { StatsLevelSelect } from "../../shared/forms/StatsLevelSelect.tsx";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { Checkbox, Select } from "../../shared/widgets/Field.tsx";
import { TextField } from "../../shared/widgets/TextField.tsx";
import { ElementProblems } from "../problems/ProblemList.tsx";
import { readPercents } from "./percents.ts";
import { RouteForm } from "./RouteForm.tsx";
import type { RouteView } from "./routes.worker.ts";

const TRIGGERS = optionsOf({ entry: "on entering", exit: "on leaving" });

interface ProbeItemProps {
  readonly probe: Probe;
  /** Undefined until it has been worked out, and if an end is gone. */
  readonly route: RouteView | undefined;
}

export function ProbeItem({ probe, route }: ProbeItemProps): ReactElement {
  const draft = currentDraft();
  const colours = draft.all("colour");
  const change = (changed: Probe): void => edit(`Change ${probe.name}`, { put: [changed] });
  const carried = probe.colours ?? colours.map(({ id }) => id);
  return (
    <ListItem
      id={probe.id}
      title={`Probe ${probe.name}`}
      onRemove={() => edit(`Remove ${probe.name}`, { remove: [probe.id] })}
      footer={
        <div className="probe-settings stack">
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
          <TextField
            label="Percentiles"
            placeholder="Such as 95, 99.9"
            value={probe.percentiles?.join(", ") ?? ""}
            validate={(text) => {
              const read = readPercents(text);
              return typeof read === "string" ? read : undefined;
            }}
            onCommit={(text) => {
              const read = readPercents(text);
              if (typeof read === "string") return;
              change(withField(probe, "percentiles", read.length > 0 ? read : undefined));
            }}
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
          {route && <RouteForm probe={probe} route={route} />}
          <ElementProblems id={probe.id} />
        </div>
      }
    >
      <NameField label="Probe name" hideLabel element={probe} />
    </ListItem>
  );
}
