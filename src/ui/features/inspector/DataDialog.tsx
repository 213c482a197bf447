import { type ReactElement, useMemo, useState } from "react";
import type { Comma } from "../../../formats/data-table.ts";
import { checkSize, decode } from "../../../formats/decode.ts";
import { type Columns, MAX_DATA_MEGABYTES } from "../../../formats/measurements.ts";
import type { LawDefinition } from "../../../model/laws/definition.ts";
import { messageOf } from "../../../model/problem.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { ChooseFiles } from "../../shared/widgets/ChooseFiles.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { Field, Select } from "../../shared/widgets/Field.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { useWorkerRequest, type WorkerRequest } from "../../shared/workers/useWorkerRequest.ts";
import type { DataReader, ParsedData } from "./data.worker.ts";
import { LawPlot } from "./LawPlot.tsx";

const COMMAS = [
  { value: "", label: "Choose…" },
  { value: "decimal", label: "Decimals, as in 1,5" },
  { value: "separator", label: "The next number" },
  { value: "thousands", label: "Thousands, as in 1,500" },
] as const;
const NONE = "none";
/** A text box takes seconds to lay out much more than this many characters. */
const MOST_SHOWN = 50_000;

function startReader(): Worker {
  return new Worker(new URL("./data.worker.ts", import.meta.url), { type: "module" });
}

interface DataDialogProps {
  /** One whose arguments are lists. */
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
  const request = useMemo(
    (): WorkerRequest<DataReader, ParsedData> | undefined =>
      /\S/.test(text) ? (reader) => reader.read(law.kind, text, comma, chosen) : undefined,
    [law, text, comma, chosen],
  );
  const { value, failure, isCurrent } = useWorkerRequest(startReader, request);
  const { headings = [], lists, error = failure, isAmbiguous } = value ?? {};
  const columns = chosen ?? value?.columns;
  const args = useMemo(() => lists?.reduce((all, list) => all.concat(list)), [lists]);
  const isLong = text.length > MOST_SHOWN;
  const replace = (next: string): void => {
    setText(next);
    setComma(undefined);
    setChosen(undefined);
    setUnreadable(undefined);
  };
  const load = async ([file]: readonly File[]): Promise<void> => {
    try {
      checkSize(file.size, MAX_DATA_MEGABYTES);
      replace(decode(new Uint8Array(await file.arrayBuffer())));
    } catch (cause) {
      setUnreadable(`${file.name} could not be read. ${messageOf(cause)}`);
    }
  };
  const options = headings.map((label, at) => ({ value: String(at), label }));
  const actions = (
    <>
      <ChooseFiles onChoose={(files) => void load(files)}>Load a file…</ChooseFiles>
      {isLong && (
        <Button variant="quiet" onClick={() => replace("")}>
          Clear
        </Button>
      )}
      <span className="grow" />
      <Button onClick={onClose}>Cancel</Button>
      <Button
        variant="primary"
        disabled={!lists || !isCurrent}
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
        hint={
          isLong
            ? "Only the start is shown here. All of it is read."
            : "A list of numbers, or columns from a spreadsheet. A heading is fine."
        }
        error={unreadable ?? error}
      >
        {(control) => (
          <textarea
            {...control}
            className="input"
            rows={8}
            wrap="off"
            spellCheck={false}
            readOnly={isLong}
            value={text.slice(0, MOST_SHOWN)}
            onPaste={(event) => {
              const pasted = event.clipboardData.getData("text");
              if (!isLong && pasted.length <= MOST_SHOWN) return;
              event.preventDefault();
              const { selectionStart, selectionEnd } = event.currentTarget;
              replace(
                isLong ? pasted : text.slice(0, selectionStart) + pasted + text.slice(selectionEnd),
              );
            }}
            onChange={({ target }) => replace(target.value)}
          />
        )}
      </Field>
      {(comma || isAmbiguous) && (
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
        <Select
          label={`${law.fields[0].label}s`}
          value={String(columns.values)}
          options={options}
          onChange={(next) => setChosen({ ...columns, values: Number(next) })}
        />
      )}
      {columns && !law.inTurn && (
        <Select
          label="Weights"
          value={String(columns.weights ?? NONE)}
          options={[{ value: NONE, label: "All equal" }, ...options]}
          onChange={(next) =>
            setChosen({ ...columns, weights: next === NONE ? undefined : Number(next) })
          }
        />
      )}
      {args && <LawPlot law={law} args={args} shift={0} />}
    </Dialog>
  );
}
