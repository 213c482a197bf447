import { FolderOpen } from "lucide-react";
import { createRef, type ReactElement, useEffect, useState } from "react";
import { notify } from "../../shared/widgets/notices.ts";
import { supplyCompanions } from "./CompanionDialog.tsx";
import { confirmIfUnsaved, useFileDialog } from "./dialogs.ts";
import { importFile } from "./import.ts";

const MODEL_NAME = /\.(json|pnml|xml|pnpro|net|qpe)$/i;

const input = createRef<HTMLInputElement>();

export function chooseFile(): void {
  input.current?.click();
}

/** Of several files the model is opened, and the others are there if it asks for them. */
function open(files: readonly File[]): void {
  if (files.length === 0) return;
  const { dialog } = useFileDialog.getState();
  if (dialog?.kind === "companion") {
    supplyCompanions(dialog, files);
    return;
  }
  const [file = files[0], ...others] = files.filter(({ name }) => MODEL_NAME.test(name));
  if (others.length > 0) notify({ message: `One model opens at a time. This is ${file.name}.` });
  const rest = files.filter((each) => each !== file && !others.includes(each));
  const companions = new Map(rest.map((each) => [each.name, each]));
  confirmIfUnsaved(() => void importFile({ file, companions }));
}

/** The two ways in for a file: the browser's chooser, and dropping it anywhere on the page. */
export function FileInput(): ReactElement {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(event.type === "dragover");
      if (event.type === "drop") open([...event.dataTransfer.files]);
    };
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const)
      window.addEventListener(type, onDrag, { signal: listening.signal });
    return () => listening.abort();
  }, []);
  return (
    <>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        aria-label="Model file"
        onChange={({ target }) => {
          open([...(target.files ?? [])]);
          // So that choosing the same file again is noticed.
          target.value = "";
        }}
      />
      {hovering && (
        <div className="drop-target">
          <FolderOpen aria-hidden />
          Drop the file to open it
        </div>
      )}
    </>
  );
}
