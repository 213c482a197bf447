// Asks for a second file that the model being opened refers to.

import type { ReactElement } from "react";
import { Button } from "../../shared/widgets/Button.tsx";
import { ChooseFiles } from "../../shared/widgets/ChooseFiles.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { closeDialog, confirmIfUnsaved } from "./dialogs.ts";
import { importFile } from "./import.ts";
import type { ImportRequest } from "./importRequest.ts";

interface CompanionRequest {
  readonly importRequest: ImportRequest;
  readonly missing: string;
}

/** A lone file is the one that was asked for, whatever its name. */
export function supplyCompanions(
  { importRequest, missing }: CompanionRequest,
  files: readonly File[],
): void {
  const added = files.map((file): [string, File] => [files.length > 1 ? file.name : missing, file]);
  confirmIfUnsaved(
    () =>
      void importFile({
        ...importRequest,
        companions: new Map([...importRequest.companions, ...added]),
      }),
  );
}

export function CompanionDialog(request: CompanionRequest): ReactElement {
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <ChooseFiles
        multiple
        variant="primary"
        onChoose={(files) => supplyCompanions(request, files)}
      >
        Choose the file…
      </ChooseFiles>
    </>
  );
  return (
    <Dialog
      title={`${request.importRequest.file.name} needs another file`}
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
