import { Plus } from "lucide-react";
import { type ReactElement, useEffect, useRef } from "react";
import type { Change } from "../../model/draft.ts";
import type { NamedElement } from "../../model/edits/properties/names.ts";
import { removeColour, removeQueue } from "../../model/edits/properties/removal.ts";
import { dependants } from "../../model/edits/properties/rename.ts";
import type { EditScope } from "../../model/edits/properties/scope.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Colour, Header, Parameter } from "../../model/types.ts";
import { currentDraft, edit, undo, useDocument } from "../state/document.ts";
import { nameIndex, useScope } from "../state/names.ts";
import { Button } from "../widgets/Button.tsx";
import { notify } from "../widgets/notices.ts";
import { Paged } from "../widgets/Paged.tsx";
import { Section } from "../widgets/Section.tsx";
import { TextField } from "../widgets/TextField.tsx";
import { counted } from "../widgets/wording.ts";
import { addColour } from "./colours.tsx";
import { Formula, NameField } from "./controls.tsx";
import { Item } from "./Item.tsx";
import { field, lensOn } from "./lens.ts";
import { QueueSpecForm } from "./QueueForm.tsx";
import { spotlight, useSought } from "./spotlight.ts";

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
    message: `Removed ${element.type} ${element.name}, which ${counted(users.size, "element")} used.`,
    action: { label: "Put it back", run: undoIfLast },
  });
}

/** What the inspector shows when nothing is selected: the things that are not on the canvas. */
export function ModelForm(): ReactElement {
  const scope = useScope();
  const { draft } = scope.index;
  const colours = draft.all("colour");
  const sought = useSought(colours);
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
        needed={sought >= 0}
        title="Colours"
        summary={colours.length > 0 ? String(colours.length) : undefined}
      >
        {colours.length === 0 && (
          <p className="remark">Colours tell kinds of token apart, such as classes of request.</p>
        )}
        <Paged needed={sought} items={colours} noun="colours">
          {(colour) => (
            <Item
              key={colour.id}
              id={colour.id}
              title={`Colour ${colour.name}`}
              onRemove={() => remove(colour, removeColour(scope.index, colour))}
            >
              <Tint colour={colour} />
              <NameField label="Colour name" hideLabel element={colour} />
            </Item>
          )}
        </Paged>
        <Button variant="quiet" icon={Plus} onClick={() => spotlight(addColour().id)}>
          Add colour
        </Button>
      </Section>
      <SharedQueues scope={scope} />
    </>
  );
}

function Parameters({ scope }: { readonly scope: EditScope }): ReactElement {
  const { index, sheet } = scope;
  const parameters = index.draft.all("parameter").filter(({ subnet }) => subnet === sheet);
  const sought = useSought(parameters);
  const subnet = index.draft.find("subnet", sheet);
  const add = (): void => {
    const parameter: Parameter = {
      type: "parameter",
      id: index.draft.freshId(),
      name: index.freshName("parameter", sheet, "k"),
      value: "1",
      ...(sheet && { subnet: sheet }),
    };
    edit("Add a parameter", { put: [parameter] });
    spotlight(parameter.id);
  };
  return (
    <Section
      needed={sought >= 0}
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
      <Paged needed={sought} items={parameters} noun="parameters">
        {(parameter) => (
          <Item
            key={parameter.id}
            id={parameter.id}
            title={`Parameter ${parameter.name}`}
            onRemove={() => remove(parameter, { remove: [parameter.id] })}
          >
            <NameField label="Parameter name" hideLabel element={parameter} />
            <Formula
              label={`Value of ${parameter.name}`}
              hideLabel
              lens={field(lensOn([parameter]), "value")}
              whenEmpty="0"
              rule={RULES.number}
              scope={scope}
              hint={
                scope.givenNames().includes(parameter.name)
                  ? "This instance overrides it."
                  : undefined
              }
            />
          </Item>
        )}
      </Paged>
      <Button variant="quiet" icon={Plus} onClick={add}>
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
  const sought = useSought(queues.map(({ queue }) => queue));
  if (queues.length === 0) return null;
  return (
    <Section needed={sought >= 0} title="Shared queues" summary={String(queues.length)}>
      <Paged needed={sought} items={queues} noun="queues">
        {({ queue, home }) => (
          <Item
            key={queue.id}
            id={queue.id}
            title={`Queue ${queue.name}`}
            details={<QueueSpecForm lens={lensOn([queue])} scope={home} />}
            onRemove={() => remove(queue, removeQueue(index, queue))}
          >
            <NameField label="Queue name" hideLabel element={queue} />
          </Item>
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
    const commit = (): void => field(lensOn([colour]), "tint").update("tint", () => picker.value);
    picker.addEventListener("change", commit);
    return () => picker.removeEventListener("change", commit);
  }, [colour]);
  return <input ref={input} type="color" className="tint" aria-label={`Tint of ${colour.name}`} />;
}
