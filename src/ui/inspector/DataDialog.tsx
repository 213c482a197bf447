import { type ReactElement, useDeferredValue, useMemo, useState } from "react";
import { decode } from "../../formats/decode.ts";
import {
  type Columns,
  listsFrom,
  MAX_DATA_MEGABYTES,
  usualColumns,
} from "../../formats/measurements.ts";
import { AmbiguousComma, type Comma, readTable, type Table } from "../../formats/table.ts";
import type { LawDefinition } from "../../model/laws/definition.ts";
import { messageOf } from "../../model/problem.ts";
import { ChooseFiles } from "../files/ChooseFiles.tsx";
import { Button } from "../widgets/Button.tsx";
import { Dialog } from "../widgets/Dialog.tsx";
import { Field, Select } from "../widgets/Field.tsx";
import { counted } from "../widgets/wording.ts";
import { DensityPlot } from "./DensityPlot.tsx";

const COMMAS = [
  { value: "", label: "Choose…" },
  { value: "decimal", label: "Decimals, as in 1,5" },
  { value: "separator", label: "The next number" },
  { value: "thousands", label: "Thousands, as in 1,500" },
] as const;
const NONE = "none";

interface Reading {
  readonly table?: Table;
  readonly columns?: Columns;
  readonly lists?: readonly [number[], number[]];
  readonly error?: unknown;
}

function read(
  law: LawDefinition,
  text: string,
  comma: Comma | undefined,
  chosen: Columns | undefined,
): Reading {
  if (text.trim() === "") return {};
  let shape: Reading = {};
  try {
    const table = readTable(text, comma);
    shape = { table, columns: chosen ?? usualColumns(table) };
    return { ...shape, lists: listsFrom(law, table, shape.columns) };
  } catch (error) {
    return { ...shape, error };
  }
}

interface DataDialogProps {
  /** One whose arguments are a list of values and a list of weights. */
  readonly law: LawDefinition;
  onTake(lists: readonly (readonly number[])[]): void;
  onClose(): void;
}

/** Fills a law's rows from measurements. It shows how they were understood before they are taken. */
export function DataDialog({ law, onTake, onClose }: DataDialogProps): ReactElement {
  const [text, setText] = useState("");
  const [comma, setComma] = useState<Comma>();
  const [chosen, setChosen] = useState<Columns>();
  const [unreadable, setUnreadable] = useState<string>();
  const settled = useDeferredValue(text);
  const { table, columns, lists, error } = useMemo(
    () => read(law, settled, comma, chosen),
    [law, settled, comma, chosen],
  );
  const replace = (next: string): void => {
    setText(next);
    setComma(undefined);
    setChosen(undefined);
    setUnreadable(undefined);
  };
  const load = async ([file]: readonly File[]): Promise<void> => {
    try {
      if (file.size > MAX_DATA_MEGABYTES * 2 ** 20)
        throw new Error(`It is larger than ${MAX_DATA_MEGABYTES} MB, the limit.`);
      replace(decode(new Uint8Array(await file.arrayBuffer())));
    } catch (cause) {
      setUnreadable(`${file.name} could not be read. ${messageOf(cause)}`);
    }
  };
  const options = (table?.rows[0].cells ?? []).map((_, at) => ({
    value: String(at),
    label: table?.headings[at] || `Column ${at + 1}`,
  }));
  const actions = (
    <>
      <ChooseFiles onChoose={(files) => void load(files)}>Load a file…</ChooseFiles>
      <span className="grow" />
      <Button onClick={onClose}>Cancel</Button>
      <Button
        variant="primary"
        disabled={!lists || settled !== text}
        onClick={() => lists && onTake(lists)}
      >
        {lists ? `Use ${counted(lists[0].length, "row")}` : "Use"}
      </Button>
    </>
  );
  return (
    <Dialog
      title={`Data for the ${law.label.toLowerCase()} law`}
      width={480}
      actions={actions}
      onClose={onClose}
    >
      <Field
        label="Data"
        hideLabel
        hint="A list of numbers, or columns from a spreadsheet. A heading is fine."
        error={unreadable ?? (error === undefined ? undefined : messageOf(error))}
      >
        {(control) => (
          <textarea
            {...control}
            className="input"
            rows={8}
            wrap="off"
            spellCheck={false}
            value={text}
            onChange={({ target }) => replace(target.value)}
          />
        )}
      </Field>
      {(comma || error instanceof AmbiguousComma) && (
        <Select
          label="A comma marks"
          value={comma ?? ""}
          options={COMMAS}
          onChange={(next) => {
            setComma(next || undefined);
            setChosen(undefined);
          }}
        />
      )}
      {columns && (
        <>
          <Select
            label={`${law.fields[0].label}s`}
            value={String(columns.values)}
            options={options}
            onChange={(next) => setChosen({ ...columns, values: Number(next) })}
          />
          <Select
            label="Weights"
            value={String(columns.weights ?? NONE)}
            options={[{ value: NONE, label: "All equal" }, ...options]}
            onChange={(next) =>
              setChosen({ ...columns, weights: next === NONE ? undefined : Number(next) })
            }
          />
        </>
      )}
      {lists && <DensityPlot law={law} args={lists.flat()} shift={0} />}
    </Dialog>
  );
}
