import { RadioGroup } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { HelpMenu } from "../commands/HelpMenu.tsx";
import { findCommand, paletteCommand } from "../commands/help.ts";
import { panelCommand, redoCommand, themeCommand, undoCommand } from "../commands/page.ts";
import { FileMenu, SaveStatus } from "../files/FileMenu.tsx";
import { useDocument } from "../state/document.ts";
import { showMode } from "../state/layout.ts";
import { Boundary } from "../widgets/Boundary.tsx";
import { CommandButton } from "../widgets/Button.tsx";
import { MODES, useMode } from "./modes.ts";
import { Slot } from "./Slot.tsx";
import { TOP_BAR_ACTIONS } from "./slots.ts";

export function TopBar(): ReactElement {
  const mode = useMode();
  const name = useDocument((state) => state.draft.header.name);
  useEffect(() => {
    document.title = `${name} · Petriloom`;
  }, [name]);
  return (
    <header className="top-bar">
      <div className="top-bar-group start">
        <img src="./icon.svg" alt="Petriloom" width={22} height={22} />
        <FileMenu />
        <span className="wide-only">
          <CommandButton command={undoCommand} />
          <CommandButton command={redoCommand} />
        </span>
        <h1 className="model-name">{name}</h1>
        <SaveStatus />
      </div>
      <div className="top-bar-group modes">
        {MODES.length > 1 && (
          <RadioGroup.Root
            className="segments"
            aria-label="Mode"
            orientation="horizontal"
            value={mode.id}
            onValueChange={showMode}
          >
            {MODES.map(({ id, label }) => (
              <RadioGroup.Item key={id} value={id}>
                {label}
              </RadioGroup.Item>
            ))}
          </RadioGroup.Root>
        )}
        <Boundary key={mode.id} name="The controls">
          {mode.Controls && <mode.Controls />}
        </Boundary>
      </div>
      <div className="top-bar-group end">
        <span className="wide-only">
          <CommandButton command={findCommand} />
          <CommandButton command={paletteCommand} />
          <CommandButton command={themeCommand} />
        </span>
        <HelpMenu />
        <CommandButton command={panelCommand} />
        <Slot parts={TOP_BAR_ACTIONS} />
      </div>
    </header>
  );
}
