import "./theme.css";
import "./widgets/controls.css";
import "./widgets/overlays.css";
import "./shell/shell.css";
import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { startAutosave } from "./files/autosave.ts";
import { openAtStart } from "./files/opening.ts";
import { keepOffline, reloadsForIsolation } from "./offline/service.ts";
import { startChecking } from "./problems/checking.ts";
import { App } from "./shell/App.tsx";

async function start(): Promise<ReactElement | null> {
  if (new URLSearchParams(location.search).has("embed"))
    return (await import("./files/Embed.tsx")).startEmbed();
  if (await reloadsForIsolation()) return null;
  startAutosave();
  startChecking();
  await openAtStart().catch(reportError);
  void keepOffline();
  return <App />;
}

const root = document.getElementById("root");
// The page appears with its document, so that nothing can be done to a stand-in.
void start().then((page) => root && createRoot(root).render(page));
