import "./theme.css";
import "./widgets/controls.css";
import "./widgets/overlays.css";
import "./shell/shell.css";
import { createRoot } from "react-dom/client";
import { App } from "./shell/App.tsx";

const root = document.getElementById("root");
if (root) createRoot(root).render(<App />);
