import { FolderOpen } from "lucide-react";
import { type ReactElement, type ReactNode, useRef } from "react";
import { Button } from "./Button.tsx";

interface ChooseFilesProps {
  readonly multiple?: boolean;
  readonly variant?: "primary";
  readonly children: ReactNode;
  /** Given at least one. */
  onChoose(files: readonly File[]): void;
}

/** A button that opens the browser's file chooser. */
export function ChooseFiles({
  multiple,
  variant,
  children,
  onChoose,
}: ChooseFilesProps): ReactElement {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button variant={variant} icon={FolderOpen} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={multiple}
        onChange={({ target }) => {
          if (target.files?.length) onChoose([...target.files]);
          target.value = "";
        }}
      />
    </>
  );
}
