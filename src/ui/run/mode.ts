import { FlaskConical } from "lucide-react";
import type { PageMode } from "../shell/modes.ts";
import { onDemand } from "../widgets/onDemand.tsx";

const load = (): Promise<typeof import("./parts.ts")> => import("./parts.ts");

export const RUN_MODE: PageMode = {
  id: "run",
  label: "Run",
  Controls: onDemand(load, "RunOverlay"),
  panels: [
    {
      id: "experiment",
      label: "Experiment",
      icon: FlaskConical,
      Content: onDemand(load, "ExperimentPanel"),
    },
  ],
  Drawer: onDemand(load, "RunDrawer"),
};
