import { Tooltip } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { Board } from "../canvas/Board.tsx";
import { COMMANDS } from "../commands/index.ts";
import { listenForShortcuts } from "../commands/keyboard.ts";
import { HelpDialogs } from "../commands/Palette.tsx";
import { FileDialogs } from "../files/FileDialogs.tsx";
import { FileInput } from "../files/FileInput.tsx";
import { useLayout } from "../state/layout.ts";
import { SelectionBar } from "../tools/SelectionBar.tsx";
import { Boundary } from "../widgets/Boundary.tsx";
import { Drawer } from "./Drawer.tsx";
import { useMode } from "./modes.ts";
import { NoticeStack } from "./NoticeStack.tsx";
import { SidePanel } from "./SidePanel.tsx";
import { Slot } from "./Slot.tsx";
import { OVERLAYS } from "./slots.ts";
import { TopBar } from "./TopBar.tsx";

const FILE_PARTS = { "Opening files": FileInput, "The file dialog": FileDialogs };

export function App(): ReactElement {
  useEffect(() => listenForShortcuts(COMMANDS), []);
  const { id, Bar, Callouts } = useMode();
  const presenting = useLayout((layout) => layout.presenting);
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <div className={presenting ? "app presenting" : "app"}>
        {!presenting && <TopBar />}
        <main className="workspace">
          <Boundary key={id} name="The controls">
            {Bar && <Bar />}
          </Boundary>
          <div className="stage">
            <Boundary name="The canvas">
              <Board>{Callouts ? <Callouts /> : <SelectionBar />}</Board>
            </Boundary>
            <NoticeStack />
          </div>
          <Drawer />
        </main>
        {!presenting && <SidePanel />}
      </div>
      <Boundary name="The palette">
        <HelpDialogs commands={COMMANDS} />
      </Boundary>
      <Slot parts={FILE_PARTS} />
      <Slot parts={OVERLAYS} />
    </Tooltip.Provider>
  );
}
