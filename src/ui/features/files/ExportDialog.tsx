import type { Remote } from "comlink";
import { Download } from "lucide-react";
import { type ReactElement, useCallback, useState } from "react";
import type { Picture } from "../../../formats/figure/marks.ts";
import { messageOf } from "../../../model/problem.ts";
import { download, fileNameFor } from "../../shared/files/download.ts";
import { documentJson } from "../../shared/state/document.ts";
import { currentSheet } from "../../shared/state/view.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { notify } from "../../shared/widgets/notices.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { closeDialog } from "./dialogs.ts";
import { Preview } from "./Preview.tsx";
import { pngOf, pngSize } from "./png.ts";
import { useWriter } from "./useWriter.ts";
import type { WriteResult, WriterApi } from "./writer.worker.ts";

/** Below this scale names cannot be read. */
const LEAST_LEGIBLE = 0.7;

let lastExtension = ".svg";

const listTargets = (writer: Remote<WriterApi>) => writer.targets();

async function save(
  content: Blob | Picture,
  extension: string,
  companion: WriteResult["companion"],
): Promise<void> {
  const name = fileNameFor(extension);
  closeDialog();
  try {
    download(name, content instanceof Blob ? content : await pngOf(content));
    if (companion) download(fileNameFor(companion.extension), new Blob([companion.text]));
  } catch (error) {
    notify({ tone: "error", message: `${name} could not be written. ${messageOf(error)}` });
  }
}

/** The file is written first, so that what it lacks is known before it is saved. */
export function ExportDialog(): ReactElement {
  const [extension, setExtension] = useState(lastExtension);
  const targets = useWriter(listTargets).value ?? [];
  const { value: written, failure } = useWriter(
    useCallback((writer) => writer.write(documentJson(), extension, currentSheet()), [extension]),
  );
  const content = written?.content;
  const actions = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button
        variant="primary"
        icon={Download}
        disabled={!content}
        onClick={() => content && void save(content, extension, written.companion)}
      >
        Download
      </Button>
    </>
  );
  return (
    <Dialog title="Export" width={600} actions={actions} onClose={closeDialog}>
      <Select
        label="Format"
        value={extension}
        options={targets.map((each) => ({
          value: each.extension,
          label: `${each.name} (${each.extension})`,
        }))}
        hint={targets.find((each) => each.extension === extension)?.summary}
        error={failure}
        onChange={(next) => {
          lastExtension = next;
          setExtension(next);
        }}
      />
      {written ? <Outcome {...written} /> : !failure && <progress aria-label="Writing the file" />}
    </Dialog>
  );
}

function Outcome({ content, preview, problems }: WriteResult): ReactElement {
  const size = content && !(content instanceof Blob) ? pngSize(content) : undefined;
  return (
    <>
      {preview && <Preview svg={preview} />}
      {size && (
        <p className="remark">
          {size.width} × {size.height} pixels.
          {size.scale < LEAST_LEGIBLE &&
            " The net is too large for its names to be legible. Choose SVG."}
        </p>
      )}
      {problems.length > 0 && (
        <>
          <strong role={content ? undefined : "alert"}>
            {content ? "Before you download" : "The model cannot be written in this format"}
          </strong>
          <ProblemList problems={problems} />
        </>
      )}
    </>
  );
}
