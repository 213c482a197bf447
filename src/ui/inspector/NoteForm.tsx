import type { ReactElement } from "react";
import type { Note } from "../../model/types.ts";
import { NumberField, TextField } from "../widgets/TextField.tsx";
import { common, field, type Lens } from "./lens.ts";

const SIZES = [
  ["width", "Width"],
  ["height", "Height"],
] as const;

export function NoteForm({ lens }: { readonly lens: Lens<Note> }): ReactElement {
  const text = common(lens, (note) => note.text);
  return (
    <div className="stack lead">
      <TextField
        label="Text"
        hideLabel
        rows={8}
        value={text ?? ""}
        placeholder={text === undefined ? "Mixed" : "Write a note"}
        onCommit={(next) => field(lens, "text").update("note", () => next)}
      />
      {SIZES.map(([key, label]) => (
        <NumberField
          key={key}
          label={label}
          min={20}
          max={10_000}
          placeholder="Mixed"
          value={common(lens, (note) => Math.round(note[key]))}
          onCommit={(size) => field(lens, key).update("size", (old) => size ?? old)}
        />
      ))}
    </div>
  );
}
