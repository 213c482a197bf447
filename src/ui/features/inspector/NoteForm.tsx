import type { ReactElement } from "react";
import type { Note } from "../../../model/types.ts";
import { type Binding, bindField, commonValue } from "../../shared/forms/binding.ts";
import { NumberField, TextField } from "../../shared/widgets/TextField.tsx";

const SIZES = [
  ["width", "Width"],
  ["height", "Height"],
] as const;

export function NoteForm({ binding }: { readonly binding: Binding<Note> }): ReactElement {
  const text = commonValue(binding, (note) => note.text);
  return (
    <div className="stack lead">
      <TextField
        label="Text"
        hideLabel
        rows={8}
        value={text ?? ""}
        placeholder={text === undefined ? "Mixed" : "Write a note"}
        onCommit={(next) => bindField(binding, "text").update("note", () => next)}
      />
      {SIZES.map(([key, label]) => (
        <NumberField
          key={key}
          label={label}
          min={20}
          max={10_000}
          placeholder="Mixed"
          value={commonValue(binding, (note) => Math.round(note[key]))}
          onCommit={(size) => bindField(binding, key).update("size", (old) => size ?? old)}
        />
      ))}
    </div>
  );
}
