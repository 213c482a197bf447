import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { addMode, removeMode } from "../../../model/edits/properties/incidence.ts";
import type { Mode, Transition } from "../../../model/types.ts";
import { type Binding, bindField, bindPart } from "../../shared/forms/binding.ts";
import { FormulaField, PriorityField, WeightField } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { focusCanvas, requestFocus } from "../../shared/state/focusRequest.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { TextField } from "../../shared/widgets/TextField.tsx";
import { IncidenceGrid } from "./IncidenceGrid.tsx";
import { LawOverride } from "./LawForm.tsx";
import { hasPriorities } from "./QueueForm.tsx";

/** The modes and the incidence grid of one transition. */
export function ModesForm({ binding }: { readonly binding: Binding<Transition> }): ReactElement {
  const [transition] = binding.all;
  const modes = transition.modes ?? [];
  const arcs = currentDraft().arcsAt(transition.id);
  const isPlain = modes.length === 0;
  return (
    <>
      <Section
        title="Modes"
        folded={isPlain}
        summary={isPlain ? undefined : counted(modes.length, "mode")}
      >
        {isPlain && (
          <p className="remark">
            Modes are different ways to fire, each with its own colours, weight, guard and delay.
          </p>
        )}
        <Paged items={modes} noun="modes">
          {(mode) => <ModeRow key={mode.id} owner={binding} mode={mode} />}
        </Paged>
        <Button
          variant="quiet"
          icon={Plus}
          onClick={() => {
            binding.update("modes", addMode);
            requestFocus(
              `mode/${currentDraft().find("transition", binding.all[0].id)?.modes?.at(-1)?.id}`,
            );
          }}
        >
          Add mode
        </Button>
      </Section>
      <Section title="Incidence" folded={isPlain} summary={counted(arcs.length, "arc")}>
        {arcs.length > 0 ? (
          <IncidenceGrid arcs={arcs} modes={modes} />
        ) : (
          <p className="remark">
            Draw arcs to and from places, and their multiplicities show here.
          </p>
        )}
      </Section>
    </>
  );
}

function ModeRow({
  owner,
  mode,
}: {
  readonly owner: Binding<Transition>;
  readonly mode: Mode;
}): ReactElement {
  const [transition] = owner.all;
  const { timing } = transition;
  const binding = bindPart(
    owner,
    ({ modes }) => modes?.find(({ id }) => id === mode.id) ?? mode,
    (whole, next) =>
      whole.modes
        ? { ...whole, modes: whole.modes.map((each) => (each.id === mode.id ? next : each)) }
        : whole,
  );
  const refuse = (name: string): string | undefined => {
    if (name === "") return "A name is needed.";
    return transition.modes?.some((other) => other !== mode && other.name === name)
      ? `Another mode is named ${name}.`
      : undefined;
  };
  return (
    <ListItem
      id={`mode/${mode.id}`}
      title={`Mode ${mode.name}`}
      onRemove={() => edit("Remove a mode", removeMode(nameIndex(), transition, mode.id))}
      details={
        <>
          {timing.kind !== "race" && <WeightField binding={bindField(binding, "weight")} />}
          <FormulaField
            label="Guard"
            binding={bindField(binding, "guard")}
            placeholder="Always true"
            countsTokens
          />
          {timing.kind === "three-phase" && hasPriorities(timing.queue) && (
            <PriorityField label="Queue priority" binding={bindField(binding, "priority")} />
          )}
          {timing.kind !== "immediate" && (
            <LawOverride
              label="A delay of its own"
              binding={bindField(binding, "delay")}
              inherited={timing.delay}
            />
          )}
        </>
      }
    >
      <TextField
        label="Mode name"
        hideLabel
        value={mode.name}
        onEnter={focusCanvas}
        validate={(name) => refuse(name.trim())}
        onCommit={(name) => bindField(binding, "name").update("mode name", () => name.trim())}
      />
    </ListItem>
  );
}
