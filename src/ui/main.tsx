import "./theme.css";
import "./widgets/controls.css";
import "./widgets/overlays.css";
import "./shell/shell.css";
import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { startAutosave } from "./files/autosave.ts";
import { startEmbed } from "./files/Embed.tsx";
import { openAtStart } from "./files/opening.ts";
import { startChecking } from "./problems/checking.ts";
import { App } from "./shell/App.tsx";

async function start(): Promise<ReactElement> {
  if (new URLSearchParams(location.search).has("embed")) return startEmbed();
  startAutosave();
  startChecking();
  await openAtStart().catch(reportError);
  return <App />;
}

const root = document.getElementById("root");
// The page appears with its document, so that nothing can be done to a stand-in.
void start().then((page) => root && createRoot(root).render(page));
