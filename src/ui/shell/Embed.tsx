import { ExternalLink } from "lucide-react";
import { Tooltip } from "radix-ui";
import { type ReactElement, useEffect } from "react";
import { EXAMPLES } from "../../examples/index.ts";
import { Board } from "../features/board/Board.tsx";
import { fitCommand, zoomInCommand, zoomOutCommand } from "../features/board/commands.ts";
import { linkedModel } from "../features/files/linkedModel.ts";
import { showAsShared } from "../features/files/open.ts";
import { Callouts } from "../features/play/Callouts.tsx";
import { PLAY_COMMANDS, PLAYBACK } from "../features/play/commands.ts";
import { PlayBar } from "../features/play/PlayBar.tsx";
import { listenForShortcuts } from "../shared/commands/keyboard.ts";
import { openModel } from "../shared/state/document.ts";
import { useLayout } from "../shared/state/layout.ts";
import { ErrorBoundary } from "../shared/widgets/ErrorBoundary.tsx";
import { Drawer } from "./Drawer.tsx";
import { NoticeStack } from "./NoticeStack.tsx";
import "../features/files/files.css";

const COMMANDS = [
  ...PLAY_COMMANDS.filter((each) => each !== PLAYBACK.present && each !== PLAYBACK.leave),
  zoomInCommand,
  zoomOutCommand,
  fitCommand,
];

/** Nothing is stored, or taken from the store: the frame shows what its address holds or names. */
export async function startEmbed(): Promise<ReactElement> {
  window.addEventListener("hashchange", () => location.reload());
  // The wheel goes on scrolling the page around the frame. With Ctrl it zooms.
  window.addEventListener(
    "wheel",
    (event) => event.ctrlKey || event.metaKey || event.stopPropagation(),
    { capture: true },
  );
  const asked = new URLSearchParams(location.search).get("example");
  const { model, refusal } = await linkedModel();
  const shown = model ?? EXAMPLES.find(({ name }) => name === asked)?.build();
  if (!shown) {
    return (
      <p className="embed-refusal" role="alert">
        {refusal ?? "This address holds no model. File > Share a link gives one that does."}
      </p>
    );
  }
  openModel(shown);
  document.title = `${shown.name} · Petriloom`;
  showAsShared();
  useLayout.setState({ mode: "play", presenting: true, drawerOpen: false });
  return <Embed />;
}

/** The token game without the editor, for a frame in another page. */
function Embed(): ReactElement {
  useEffect(() => listenForShortcuts(COMMANDS), []);
  const editor = new URL(location.href);
  editor.searchParams.delete("embed");
  return (
    <Tooltip.Provider delayDuration={450} disableHoverableContent>
      <div className="app presenting">
        <main className="workspace">
          <ErrorBoundary name="The controls">
            <PlayBar framed />
          </ErrorBoundary>
          <div className="stage">
            <ErrorBoundary name="The canvas">
              <Board>
                <Callouts />
              </Board>
            </ErrorBoundary>
            <a className="embed-link island" href={editor.href} target="_blank" rel="noreferrer">
              Open in Petriloom
              <ExternalLink aria-hidden />
            </a>
            <NoticeStack />
          </div>
          <Drawer />
        </main>
      </div>
    </Tooltip.Provider>
  );
}
