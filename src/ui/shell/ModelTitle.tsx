import { type ReactElement, useEffect, useRef, useState } from "react";
import { currentDraft, edit, useDocument } from "../shared/state/document.ts";
import { focusCanvas } from "../shared/state/focusRequest.ts";
import { TextField } from "../shared/widgets/TextField.tsx";

/** The model's name, which a click makes editable. */
export function ModelTitle(): ReactElement {
  const { draft } = useDocument();
  const { name } = draft.header;
  const [isEditing, setIsEditing] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    document.title = `${name} · Petriloom`;
  }, [name]);
  useEffect(() => {
    if (isEditing) form.current?.querySelector("input")?.select();
  }, [isEditing]);
  if (!isEditing)
    return (
      <h1 className="model-name">
        <button type="button" title="Rename the model" onClick={() => setIsEditing(true)}>
          {name}
        </button>
      </h1>
    );
  const rename = (text: string): void => {
    if (draft === currentDraft())
      edit("Rename the model", { header: { ...draft.header, name: text.trim() || "Untitled" } });
  };
  return (
    <form
      ref={form}
      className="title-form"
      onSubmit={(event) => event.preventDefault()}
      onBlur={() => setIsEditing(false)}
      onKeyUp={({ key }) => key === "Escape" && focusCanvas()}
    >
      <TextField label="Title" hideLabel value={name} onCommit={rename} onEnter={focusCanvas} />
    </form>
  );
}
