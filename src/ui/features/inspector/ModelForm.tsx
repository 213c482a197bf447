import { Plus } from "lucide-react";
import { type ReactElement, useEffect, useRef } from "react";
import type { Change } from "../../../model/draft.ts";
import type { EditScope } from "../../../model/edits/properties/edit-scope.ts";
import type { NamedElement } from "../../../model/edits/properties/name-index.ts";
import { removeColour, removeQueue } from "../../../model/edits/properties/removal.ts";
import { dependants } from "../../../model/edits/properties/rename.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import type { Colour, Header } from "../../../model/types.ts";
import { addParameter } from "../../shared/forms/additions.ts";
import { bindField, bindTo } from "../../shared/forms/binding.ts";
import { FormulaField, NameField } from "../../shared/forms/fields.tsx";
import { ListItem } from "../../shared/forms/ListItem.tsx";
import { currentDraft, edit, undo, useDocument } from "../../shared/state/document.ts";
import {
  focusCanvas,
  requestFocus,
  useFocusRequestIndex,
} from "../../shared/state/focusRequest.ts";
import { nameIndex, useScope } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { notify } from "../../shared/widgets/notices.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { Section } from "../../shared/widgets/Section.tsx";
import { TextField } from "../../shared/widgets/TextField.tsx";
import { addColour } from "./colours.tsx";
import { addColourSet } from "./newColourSet.ts";
import { ParameterScrubber } from "./ParameterScrubber.tsx";
import { QueueSpecForm } from "./QueueForm.tsx";

const ColourSetsForm = lazyComponent(() => import("./ColourSetsForm.tsx"), "ColourSetsForm");

/** Removes a definition, and says so if that reaches elements out of sight. */
function remove(element: NamedElement, change: Change): void {
  const users = new Set(
    [...dependants(nameIndex(), element), ...(change.put ?? [])].map(({ id }) => id),
  );
  edit(`Remove ${element.name}`, change);
  if (users.size === 0) return;
  const { revision } = useDocument.getState();
  const undoIfLast = (): void => {
    if (useDocument.getState().revision === revision) undo();
  };
  notify({
    tone: "warning",
    message: `Removed ${element.type.replace("-", " ")} ${element.name}, which ${counted(users.size, "element")} used.`,
    action: { label: "Put it back", run: undoIfLast },
  });
}

/** What the inspector shows when nothing is selected: the things that are not on the canvas. */
export function ModelForm(): ReactElement {
  const scope = useScope();
  const { draft } = scope.index;
  const colours = draft.all("colour");
  const focusIndex = useFocusRequestIndex(colours);
  const setHeader = (part: Partial<Header>): void => {
    if (draft === currentDraft())
      edit("Describe the model", { header: { ...draft.header, ...part } });
  };
  const { name, description } = draft.header;
  return (
    <>
      <div className="inspector-title">
        <h2>Model</h2>
        <span className="remark">Select an element to edit it</span>
      </div>
      <div className="stack lead">
        <TextField
          label="Model name"
          hideLabel
          value={name}
          onEnter={focusCanvas}
          onCommit={(text) => setHeader({ name: text.trim() || "Untitled" })}
        />
        <TextField
          label="Description"
          hideLabel
          rows={3}
          placeholder="What does this net model?"
          value={description}
          onCommit={(text) => setHeader({ description: text })}
        />
      </div>
      {scope.outward().map((each) => (
        <Parameters key={each.sheet ?? ""} scope={each} />
      ))}
      <Section
        needed={focusIndex >= 0}
        title="Colours"
        folded={colours.length === 0 && draft.all("colour-set").length > 0}
        summary={colours.length > 0 ? String(colours.length) : undefined}
      >
        {colours.length === 0 && (
          <p className="remark">Colours tell kinds of token apart, such as classes of request.</p>
        )}
        <Paged needed={focusIndex} items={colours} noun="colours">
          {(colour) => (
            <ListItem
              key={colour.id}
              id={colour.id}
              title={`Colour ${colour.name}`}
              onRemove={() => remove(colour, removeColour(scope.index, colour))}
            >
              <Tint colour={colour} />
              <NameField label="Colour name" hideLabel element={colour} />
            </ListItem>
          )}
        </Paged>
        <Button variant="quiet" icon={Plus} onClick={() => requestFocus(addColour().id)}>
          Add colour
        </Button>
        {draft.all("colour-set").length === 0 && (
          <Button variant="quiet" icon={Plus} onClick={addColourSet}>
            Add colour set
          </Button>
        )}
      </Section>
      {draft.all("colour-set").length + draft.all("variable").length > 0 && (
        <ColourSetsForm remove={remove} />
      )}
      <SharedQueues scope={scope} />
    </>
  );
}

function Parameters({ scope }: { readonly scope: EditScope }): ReactElement {
  const { index, sheet } = scope;
  const parameters = index.draft.all("parameter").filter(({ subnet }) => subnet === sheet);
  const focusIndex = useFocusRequestIndex(parameters);
  const subnet = index.draft.find("subnet", sheet);
  return (
    <Section
      needed={focusIndex >= 0}
      title={subnet ? `Parameters of ${subnet.name}` : "Parameters"}
      summary={parameters.length > 0 ? String(parameters.length) : undefined}
    >
      {parameters.length === 0 && (
        <p className="remark">
          {subnet
            ? "Each instance may give these its own values."
            : "Name a number once, and use it in any rate, count or guard."}
        </p>
      )}
      <Paged needed={focusIndex} items={parameters} noun="parameters">
        {(parameter) => (
          <ListItem
            key={parameter.id}
            id={parameter.id}
            title={`Parameter ${parameter.name}`}
            onRemove={() => remove(parameter, { remove: [parameter.id] })}
          >
            <NameField label="Parameter name" hideLabel element={parameter} />
            <FormulaField
              label={`Value of ${parameter.name}`}
              hideLabel
              binding={bindField(bindTo([parameter]), "value")}
              whenEmpty="0"
              rule={RULES.number}
              scope={scope}
              hint={
                scope.givenNames().includes(parameter.name)
                  ? "This instance overrides it."
                  : undefined
              }
            />
            <ParameterScrubber parameter={parameter} />
          </ListItem>
        )}
      </Paged>
      <Button variant="quiet" icon={Plus} onClick={() => addParameter(sheet)}>
        Add parameter
      </Button>
    </Section>
  );
}

function SharedQueues({ scope }: { readonly scope: EditScope }): ReactElement | null {
  const { index } = scope;
  const queues = scope
    .outward()
    .flatMap((home) =>
      index.draft
        .all("queue")
        .flatMap((queue) => (queue.subnet === home.sheet ? { queue, home } : [])),
    );
  const focusIndex = useFocusRequestIndex(queues.map(({ queue }) => queue));
  if (queues.length === 0) return null;
  return (
    <Section needed={focusIndex >= 0} title="Shared queues" summary={String(queues.length)}>
      <Paged needed={focusIndex} items={queues} noun="queues">
        {({ queue, home }) => (
          <ListItem
            key={queue.id}
            id={queue.id}
            title={`Queue ${queue.name}`}
            details={<QueueSpecForm binding={bindTo([queue])} scope={home} />}
            onRemove={() => remove(queue, removeQueue(index, queue))}
          >
            <NameField label="Queue name" hideLabel element={queue} />
          </ListItem>
        )}
      </Paged>
    </Section>
  );
}

function Tint({ colour }: { readonly colour: Colour }): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  // React reports every movement in the picker; the DOM's own event comes once, for one undo step.
  useEffect(() => {
    const picker = input.current;
    if (!picker) return;
    picker.value = colour.tint;
    const commit = (): void =>
      bindField(bindTo([colour]), "tint").update("tint", () => picker.value);
    picker.addEventListener("change", commit);
    return () => picker.removeEventListener("change", commit);
  }, [colour]);
  return <input ref={input} type="color" className="tint" aria-label={`Tint of ${colour.name}`} />;
}
