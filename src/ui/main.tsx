import "./theme.css";
import "./widgets/controls.css";
import "./widgets/overlays.css";
import "./shell/shell.css";
import { createRoot } from "react-dom/client";
import { startAutosave } from "./files/autosave.ts";
import { openAtStart } from "./files/opening.ts";
import { startChecking } from "./problems/checking.ts";
import { App } from "./shell/App.tsx";

startAutosave();
startChecking();

const root = document.getElementById("root");
// The page appears with its document, so that nothing can be done to a stand-in.
void openAtStart().finally(() => root && createRoot(root).render(<App />));
