// The page's entry: starts autosave and the checker, opens a model, and renders the app or the
// embedded player.

import { offerToContinue } from "./features/run/actions.ts";
import { recallResults } from "./features/run/backgroundRuns.ts";
import "./shell/language.ts";
import "./theme.css";
import "./shared/widgets/controls.css";
import "./shared/widgets/overlays.css";
import "./shell/shell.css";
import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { startAutosave } from "./features/files/autosave.ts";
import { openAtStart } from "./features/files/open.ts";
import { enableOffline, reloadsForIsolation } from "./features/offline/registration.ts";
import { startChecking } from "./features/problems/checker.ts";
import { App } from "./shell/App.tsx";

async function start(): Promise<ReactElement | null> {
  if (new URLSearchParams(location.search).has("embed"))
    return (await import("./shell/Embed.tsx")).startEmbed();
  if (await reloadsForIsolation()) return null;
  startAutosave();
  startChecking();
  await openAtStart().catch(reportError);
  offerToContinue().catch(reportError);
  recallResults().catch(reportError);
  void enableOffline();
  return <App />;
}

const root = document.getElementById("root");
// The page appears with its document, so that no edit can go to a placeholder.
void start().then((page) => root && createRoot(root).render(page));
