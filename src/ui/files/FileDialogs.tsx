import { Download, History, Trash2 } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { messageOf } from "../../model/problem.ts";
import { jumpTo } from "../problems/jump.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { Button, IconButton } from "../widgets/Button.tsx";
import { Dialog } from "../widgets/Dialog.tsx";
import { onDemand } from "../widgets/onDemand.tsx";
import { Paged } from "../widgets/Paged.tsx";
import { Empty } from "../widgets/Section.tsx";
import { discardUnlessOpen, useAutosave } from "./autosave.ts";
import { CompanionDialog } from "./CompanionDialog.tsx";
import { closeDialog, useFileDialog, whenSafe } from "./dialogs.ts";
import { importFile } from "./importing.ts";
import { openStored } from "./opening.ts";
import { saveFile } from "./save.ts";
import { listStored, type Summary } from "./store.ts";

const Gallery = onDemand(() => import("./Gallery.tsx"), "Gallery");
const ExportDialog = onDemand(() => import("./ExportDialog.tsx"), "ExportDialog");
const ShareDialog = onDemand(() => import("./ShareDialog.tsx"), "ShareDialog");

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function FileDialogs(): ReactElement | null {
  const dialog = useFileDialog((state) => state.dialog);
  switch (dialog?.kind) {
    case undefined:
      return null;
    case "recent":
      return <Recent />;
    case "examples":
      return <Gallery />;
    case "export":
      return <ExportDialog />;
    case "share":
      return <ShareDialog />;
    case "companion":
      return <CompanionDialog offer={dialog.offer} missing={dialog.missing} />;
    case "pages":
      return (
        <Dialog title={`Nets in ${dialog.offer.file.name}`} onClose={closeDialog}>
          {dialog.refusal && (
            <p className="remark error" role="alert">
              {dialog.refusal}
            </p>
          )}
          {dialog.pages.map((page) => (
            <Choice
              key={page}
              title={page}
              onClick={() => whenSafe(() => void importFile({ ...dialog.offer, page }))}
            />
          ))}
        </Dialog>
      );
    case "reading":
      return (
        <Dialog
          title={`Opening ${dialog.name}`}
          patient
          actions={<Button onClick={dialog.cancel}>Cancel</Button>}
          onClose={dialog.cancel}
        >
          <progress aria-label="Reading the file" />
          <p className="remark">
            Reading {Math.ceil(dialog.size / 1000).toLocaleString("en")} kB. The open model stays
            until this is done.
          </p>
        </Dialog>
      );
    case "report": {
      const show = (id: string): void => {
        closeDialog();
        jumpTo(id);
      };
      return (
        <Dialog title={dialog.title} width={600} onClose={closeDialog}>
          <ProblemList problems={dialog.problems} onPick={dialog.opened ? show : undefined} />
        </Dialog>
      );
    }
    case "at-risk": {
      const go = (save: boolean): void => {
        closeDialog();
        if (save) void saveFile().then(dialog.proceed);
        else dialog.proceed();
      };
      const actions = (
        <>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button onClick={() => go(false)}>Discard the changes</Button>
          <Button variant="primary" icon={Download} onClick={() => go(true)}>
            Download first
          </Button>
        </>
      );
      return (
        <Dialog title="Your changes are not saved" actions={actions} onClose={closeDialog}>
          <p>This browser could not keep the open model, so opening another would lose it.</p>
        </Dialog>
      );
    }
  }
}

interface ChoiceProps {
  readonly title: string;
  readonly detail?: string;
  onClick(): void;
}

function Choice({ title, detail, onClick }: ChoiceProps): ReactElement {
  return (
    <button type="button" className="choice" onClick={onClick}>
      <strong>{title}</strong>
      {detail && <span className="remark">{detail}</span>}
    </button>
  );
}

function Recent(): ReactElement {
  const openId = useAutosave((state) => state.id);
  const [summaries, setSummaries] = useState<readonly Summary[]>();
  const [failure, setFailure] = useState<string>();
  const [doomed, setDoomed] = useState<string>();
  useEffect(() => {
    listStored().then(setSummaries, (error) =>
      setFailure(`This browser's storage is not available (${messageOf(error)}).`),
    );
  }, []);
  const remove = async ({ id, name }: Summary): Promise<void> => {
    setDoomed(undefined);
    try {
      setFailure(
        (await discardUnlessOpen(id))
          ? undefined
          : `${name} is open in another tab. Close it there first.`,
      );
      setSummaries(await listStored());
    } catch (error) {
      setFailure(`${name} could not be deleted (${messageOf(error)}).`);
    }
  };
  return (
    <Dialog title="Recent models" width={520} onClose={closeDialog}>
      {failure && (
        <p className="remark error" role="alert">
          {failure}
        </p>
      )}
      {summaries?.length === 0 && (
        <Empty icon={History}>
          The models that you edit or open are kept in this browser and listed here.
        </Empty>
      )}
      <Paged items={summaries ?? []} noun="models">
        {(summary) => {
          const { id, name, savedAt, edited } = summary;
          const isOpen = id === openId;
          const detail = `${edited ? "Edited" : "Opened"} ${WHEN.format(savedAt)}${isOpen ? " · open now" : ""}`;
          return (
            <div key={id} className="recent">
              <Choice
                title={name}
                detail={detail}
                onClick={isOpen ? closeDialog : () => whenSafe(() => void openStored(id))}
              />
              {doomed === id && (
                <Button className="danger" onClick={() => void remove(summary)}>
                  Delete for good
                </Button>
              )}
              {!isOpen && (
                <IconButton
                  label={`Delete ${name}`}
                  icon={Trash2}
                  aria-expanded={doomed === id}
                  onClick={() => setDoomed(doomed === id ? undefined : id)}
                />
              )}
            </div>
          );
        }}
      </Paged>
    </Dialog>
  );
}
