import { Check, ChevronDown, TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { isAvailable } from "../../shared/commands/command.ts";
import { saveFile } from "../../shared/files/download.ts";
import { Button, WithTooltip } from "../../shared/widgets/Button.tsx";
import { CommandItem, Menu } from "../../shared/widgets/Menu.tsx";
import { useAutosave } from "./autosave.ts";
import { FILE_COMMANDS } from "./commands.ts";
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
      <WithTooltip label="This browser cannot keep the model. Click to save it to a file.">
        <Button
          variant="quiet"
          className="save-status failed"
          icon={TriangleAlert}
          onClick={saveFile}
        >
          Not saved
        </Button>
      </WithTooltip>
    );
  }
  return (
    <WithTooltip label="Every edit is kept in this browser. Save to a file to take the model elsewhere.">
      <span className="save-status">
        <Check aria-hidden />
        {status === "saved" ? "Saved" : "Saving"}
      </span>
    </WithTooltip>
  );
}
