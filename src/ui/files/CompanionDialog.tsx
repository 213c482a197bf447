import type { ReactElement } from "react";
import { Button } from "../widgets/Button.tsx";
import { Dialog } from "../widgets/Dialog.tsx";
import { ChooseFiles } from "./ChooseFiles.tsx";
import { closeDialog, whenSafe } from "./dialogs.ts";
import { importFile, type Offer } from "./importing.ts";

interface Request {
  readonly offer: Offer;
  readonly missing: string;
}

/** A lone file is the one that was asked for, whatever its name. */
export function supply({ offer, missing }: Request, files: readonly File[]): void {
  const added = files.map((file): [string, File] => [files.length > 1 ? file.name : missing, file]);
  whenSafe(
    () => void importFile({ ...offer, companions: new Map([...offer.companions, ...added]) }),
  );
}

export function CompanionDialog(request: Request): ReactElement {
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <ChooseFiles multiple variant="primary" onChoose={(files) => supply(request, files)}>
        Choose the file…
      </ChooseFiles>
    </>
  );
  return (
    <Dialog
      title={`${request.offer.file.name} needs another file`}
      actions={actions}
      onClose={closeDialog}
    >
      <p>
        Part of the model is in <strong>{request.missing}</strong>. Choose that file or drop it
        here, with any others that belong to the model.
      </p>
    </Dialog>
  );
}
