import { FolderOpen } from "lucide-react";
import { createRef, type ReactElement, useEffect, useState } from "react";
import { notify } from "../widgets/notices.ts";
import { whenSafe } from "./dialogs.ts";
import { importFile } from "./importing.ts";

const input = createRef<HTMLInputElement>();

export function chooseFile(): void {
  input.current?.click();
}

function open([file, ...others]: readonly File[]): void {
  if (!file) return;
  if (others.length > 0) notify({ message: `One file opens at a time. This is ${file.name}.` });
  whenSafe(() => void importFile(file));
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
