import { FlaskConical } from "lucide-react";
import type { PageMode } from "../shell/modes.ts";
import { ExperimentPanel } from "./ExperimentPanel.tsx";
import { RunDrawer, RunOverlay } from "./RunDrawer.tsx";

export const RUN_MODE: PageMode = {
  id: "run",
  label: "Run",
  Controls: RunOverlay,
  panels: [{ id: "experiment", label: "Experiment", icon: FlaskConical, Content: ExperimentPanel }],
  Drawer: RunDrawer,
};
