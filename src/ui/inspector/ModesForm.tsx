import { Plus } from "lucide-react";
import type { ReactElement } from "react";
import { addMode, removeMode } from "../../model/edits/properties/incidence.ts";
import type { Mode, Transition } from "../../model/types.ts";
import { currentDraft, edit } from "../state/document.ts";
import { nameIndex } from "../state/names.ts";
import { Button } from "../widgets/Button.tsx";
import { Paged } from "../widgets/Paged.tsx";
import { Section } from "../widgets/Section.tsx";
import { TextField } from "../widgets/TextField.tsx";
import { counted } from "../widgets/wording.ts";
import { Formula, Priority, Weight } from "./controls.tsx";
import { IncidenceGrid } from "./IncidenceGrid.tsx";
import { Item } from "./Item.tsx";
import { OwnLaw } from "./LawForm.tsx";
import { field, type Lens, zoom } from "./lens.ts";
import { hasPriorities } from "./QueueForm.tsx";

/** The modes and the incidence grid of one transition. */
export function ModesForm({ lens }: { readonly lens: Lens<Transition> }): ReactElement {
  const [transition] = lens.all;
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
          {(mode) => <ModeRow key={mode.id} owner={lens} mode={mode} />}
        </Paged>
        <Button variant="quiet" icon={Plus} onClick={() => lens.update("modes", addMode)}>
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
  readonly owner: Lens<Transition>;
  readonly mode: Mode;
}): ReactElement {
  const [transition] = owner.all;
  const { timing } = transition;
  const lens = zoom(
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
    <Item
      title={`Mode ${mode.name}`}
      onRemove={() => edit("Remove a mode", removeMode(nameIndex(), transition, mode.id))}
      details={
        <>
          {timing.kind !== "race" && <Weight lens={field(lens, "weight")} />}
          <Formula
            label="Guard"
            lens={field(lens, "guard")}
            placeholder="Always true"
            countsTokens
          />
          {timing.kind === "three-phase" && hasPriorities(timing.queue) && (
            <Priority label="Queue priority" lens={field(lens, "priority")} />
          )}
          {timing.kind !== "immediate" && (
            <OwnLaw
              label="A delay of its own"
              lens={field(lens, "delay")}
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
        refuse={(name) => refuse(name.trim())}
        onCommit={(name) => field(lens, "name").update("mode name", () => name.trim())}
      />
    </Item>
  );
}
