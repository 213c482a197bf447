import { Check, ChevronDown, TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { isAvailable } from "../commands/command.ts";
import { FILE_COMMANDS } from "../commands/file.ts";
import { Button, Tip } from "../widgets/Button.tsx";
import { CommandItem, Menu } from "../widgets/Menu.tsx";
import { useAutosave } from "./autosave.ts";
import { saveFile } from "./save.ts";
import "./files.css";

/** A component of its own, so that it asks what is available each time that the menu opens. */
function Items(): ReactElement[] {
  return FILE_COMMANDS.filter(isAvailable).map((command) => (
    <CommandItem key={command.id} command={command} />
  ));
}

export function FileMenu(): ReactElement {
  return (
    <Menu
      trigger={
        <Button variant="quiet" className="file-button">
          File
          <ChevronDown aria-hidden />
        </Button>
      }
    >
      <Items />
    </Menu>
  );
}

export function SaveStatus(): ReactElement | null {
  const status = useAutosave((state) => state.status);
  if (status === "untouched") return null;
  if (status === "failed") {
    return (
      <Tip label="This browser cannot keep the model. Click to save it to a file.">
        <Button
          variant="quiet"
          className="save-status failed"
          icon={TriangleAlert}
          onClick={saveFile}
        >
          Not saved
        </Button>
      </Tip>
    );
  }
  return (
    <Tip label="Every edit is kept in this browser. Save to a file to take the model elsewhere.">
      <span className="save-status">
        <Check aria-hidden />
        {status === "saved" ? "Saved" : "Saving"}
      </span>
    </Tip>
  );
}
