import { Tooltip } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { Board } from "../features/board/Board.tsx";
import { SelectionBar } from "../features/editing/SelectionBar.tsx";
import { FileDialogs } from "../features/files/FileDialogs.tsx";
import { FileInput } from "../features/files/FileInput.tsx";
import { HelpDialogs } from "../features/help/CommandPalette.tsx";
import { Tour } from "../features/tour/Tour.tsx";
import { listenForShortcuts } from "../shared/commands/keyboard.ts";
import { NARROW_SCREEN, useLayout } from "../shared/state/layout.ts";
import { ErrorBoundary } from "../shared/widgets/ErrorBoundary.tsx";
import { COMMANDS } from "./commands.ts";
import { Drawer } from "./Drawer.tsx";
import { useMode } from "./modes.ts";
import { NoticeStack } from "./NoticeStack.tsx";
import { SidePanel } from "./SidePanel.tsx";
import { Slot } from "./Slot.tsx";
import { OVERLAYS } from "./slots.ts";
import { TopBar } from "./TopBar.tsx";

const FILE_COMPONENTS = { "Opening files": FileInput, "The file dialog": FileDialogs };

export function App(): ReactElement {
  useEffect(() => listenForShortcuts(COMMANDS), []);
  const { id, Bar, Callouts } = useMode();
  const presenting = useLayout((layout) => layout.presenting);
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <div className={presenting ? "app presenting" : "app"}>
        {!presenting && <TopBar />}
        <main className="workspace">
          {NARROW_SCREEN.matches && !presenting && <Tour />}
          <ErrorBoundary key={id} name="The controls">
            {Bar && (
              <div className="mode-bar">
                <Bar />
              </div>
            )}
          </ErrorBoundary>
          <div className="stage">
            <ErrorBoundary name="The canvas">
              <Board>{Callouts ? <Callouts /> : <SelectionBar />}</Board>
            </ErrorBoundary>
            <NoticeStack />
          </div>
          <Drawer />
        </main>
        {!presenting && <SidePanel />}
      </div>
      <ErrorBoundary name="The palette">
        <HelpDialogs commands={COMMANDS} />
      </ErrorBoundary>
      <Slot components={FILE_COMPONENTS} />
      <Slot components={OVERLAYS} />
    </Tooltip.Provider>
  );
}
