import { RadioGroup } from "radix-ui";
import type { ReactElement } from "react";
import { FileMenu, SaveStatus } from "../features/files/FileMenu.tsx";
import { findCommand, paletteCommand } from "../features/help/commands.ts";
import { HelpMenu } from "../features/help/HelpMenu.tsx";
import { focusCanvas } from "../shared/state/focusRequest.ts";
import { showMode } from "../shared/state/layout.ts";
import { CommandButton } from "../shared/widgets/Button.tsx";
import { ErrorBoundary } from "../shared/widgets/ErrorBoundary.tsx";
import { ModelTitle } from "./ModelTitle.tsx";
import { MODES, useMode } from "./modes.ts";
import { Slot } from "./Slot.tsx";
import { TOP_BAR_ACTIONS } from "./slots.ts";
import { panelCommand, redoCommand, themeCommand, undoCommand } from "./topBarCommands.ts";

export function TopBar(): ReactElement {
  const mode = useMode();
  return (
    <header className="top-bar">
      <div className="top-bar-group start">
        <img src="./icon.svg" alt="Petriloom" width={22} height={22} />
        <FileMenu />
        <span className="wide-only">
          <CommandButton command={undoCommand} />
          <CommandButton command={redoCommand} />
        </span>
        <ModelTitle />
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
            // After a click the keys are for the net, even while the mode is still loading.
            onClick={({ detail }) => detail > 0 && focusCanvas()}
          >
            {MODES.map(({ id, label }) => (
              <RadioGroup.Item key={id} value={id}>
                {label}
              </RadioGroup.Item>
            ))}
          </RadioGroup.Root>
        )}
        <ErrorBoundary key={mode.id} name="The controls">
          {mode.Controls && <mode.Controls />}
        </ErrorBoundary>
      </div>
      <div className="top-bar-group end">
        <span className="wide-only">
          <CommandButton command={findCommand} />
          <CommandButton command={paletteCommand} />
          <CommandButton command={themeCommand} />
        </span>
        <HelpMenu />
        <CommandButton command={panelCommand} />
        <Slot components={TOP_BAR_ACTIONS} />
      </div>
    </header>
  );
}
