import type { Remote } from "comlink";
import type { ReactElement } from "react";
import { documentJson, openModel } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { closeDialog, confirmIfUnsaved } from "./dialogs.ts";
import { Preview } from "./Preview.tsx";
import { useWriter } from "./useWriter.ts";
import type { UnfoldResult, WriterApi } from "./writer.worker.ts";

const unfold = (writer: Remote<WriterApi>): Promise<UnfoldResult> => writer.unfold(documentJson());

/** Closing it stops the worker. */
export function UnfoldDialog(): ReactElement {
  const { value, failure } = useWriter(unfold);
  const unfolded = value?.unfolded;
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button
        variant="primary"
        disabled={!unfolded}
        onClick={() => unfolded && confirmIfUnsaved(() => openModel(JSON.parse(unfolded.json)))}
      >
        Open as a model of its own
      </Button>
    </>
  );
  return (
    <Dialog title="The unfolded net" width={760} actions={actions} onClose={closeDialog}>
      {!value && !failure && <progress aria-label="Unfolding" />}
      {failure && (
        <p className="remark error" role="alert">
          {failure}
        </p>
      )}
      {value?.preview && <Preview svg={value.preview} />}
      {unfolded && (
        <p role="status">
          {counted(unfolded.places, "place")} and {counted(unfolded.transitions, "transition")}: one
          for each colour and each binding.
        </p>
      )}
      {value && value.problems.length > 0 && <ProblemList problems={value.problems} />}
    </Dialog>
  );
}
