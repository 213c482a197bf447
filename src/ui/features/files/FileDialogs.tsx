import { Download, History, Trash2 } from "lucide-react";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { messageOf } from "../../../model/problem.ts";
import { saveFile } from "../../shared/files/download.ts";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { EmptyState } from "../../shared/widgets/Section.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { deleteUnlessOpen, useAutosave } from "./autosave.ts";
import { CompanionDialog } from "./CompanionDialog.tsx";
import { closeDialog, confirmIfUnsaved, useFileDialog } from "./dialogs.ts";
import { importFile } from "./import.ts";
import { paintModel } from "./modelThumbnail.ts";
import { openStored } from "./open.ts";
import { listStored, loadStored, type StoredSummary } from "./storage.ts";

const Gallery = lazyComponent(() => import("./ExampleGallery.tsx"), "ExampleGallery");
const ExportDialog = lazyComponent(() => import("./ExportDialog.tsx"), "ExportDialog");
const ShareDialog = lazyComponent(() => import("./ShareDialog.tsx"), "ShareDialog");

const UnfoldDialog = lazyComponent(() => import("./UnfoldDialog.tsx"), "UnfoldDialog");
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
    case "unfold":
      return <UnfoldDialog />;
    case "share":
      return <ShareDialog />;
    case "companion":
      return <CompanionDialog importRequest={dialog.importRequest} missing={dialog.missing} />;
    case "pages":
      return (
        <Dialog title={`Nets in ${dialog.importRequest.file.name}`} onClose={closeDialog}>
          {dialog.refusal && (
            <p className="remark error" role="alert">
              {dialog.refusal}
            </p>
          )}
          {dialog.pages.map((page) => (
            <Choice
              key={page}
              title={page}
              onClick={() =>
                confirmIfUnsaved(() => void importFile({ ...dialog.importRequest, page }))
              }
            />
          ))}
        </Dialog>
      );
    case "reading":
      return (
        <Dialog
          title={`Opening ${dialog.name}`}
          delayed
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

/** A longer model would hold the page up while it was drawn. */
const LONGEST_DRAWN = 2_000_000;

function StoredThumbnail({ id }: { readonly id: string }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    loadStored(id, LONGEST_DRAWN)
      .then((stored) => stored && canvas.current && paintModel(canvas.current, stored.model))
      // Opening it says what is wrong.
      .catch(() => undefined);
  }, [id]);
  return <canvas ref={canvas} />;
}

function Recent(): ReactElement {
  const openId = useAutosave((state) => state.id);
  const [summaries, setSummaries] = useState<readonly StoredSummary[]>();
  const [failure, setFailure] = useState<string>();
  const [confirmingId, setConfirmingId] = useState<string>();
  useEffect(() => {
    listStored().then(setSummaries, (error) =>
      setFailure(`This browser's storage is not available (${messageOf(error)}).`),
    );
  }, []);
  const remove = async ({ id, name }: StoredSummary): Promise<void> => {
    setConfirmingId(undefined);
    try {
      setFailure(
        (await deleteUnlessOpen(id))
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
        <EmptyState icon={History}>
          The models that you edit or open are kept in this browser and listed here.
        </EmptyState>
      )}
      <Paged items={summaries ?? []} noun="models">
        {(summary) => {
          const { id, name, savedAt, edited } = summary;
          const isOpen = id === openId;
          const detail = `${edited ? "Edited" : "Opened"} ${WHEN.format(savedAt)}${isOpen ? " · open now" : ""}`;
          return (
            <div key={id} className="recent">
              <StoredThumbnail id={id} />
              <Choice
                title={name}
                detail={detail}
                onClick={isOpen ? closeDialog : () => confirmIfUnsaved(() => void openStored(id))}
              />
              {confirmingId === id && (
                <Button className="danger" onClick={() => void remove(summary)}>
                  Delete for good
                </Button>
              )}
              {!isOpen && (
                <IconButton
                  label={`Delete ${name}`}
                  icon={Trash2}
                  aria-expanded={confirmingId === id}
                  onClick={() => setConfirmingId(confirmingId === id ? undefined : id)}
                />
              )}
            </div>
          );
        }}
      </Paged>
    </Dialog>
  );
}
