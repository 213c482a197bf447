import "./theme.css";
import "./widgets/controls.css";
import "./widgets/overlays.css";
import "./shell/shell.css";
import { createRoot } from "react-dom/client";
import { startChecking } from "./problems/checking.ts";
import { App } from "./shell/App.tsx";

startChecking();

const root = document.getElementById("root");
if (root) createRoot(root).render(<App />);
