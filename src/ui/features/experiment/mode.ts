// Run mode, as the shell shows it.

import { FlaskConical } from "lucide-react";
import type { PageMode } from "../../shared/modes/mode.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";

const load = (): Promise<typeof import("./lazy.ts")> => import("./lazy.ts");

export const RUN_MODE: PageMode = {
  id: "run",
  label: "Run",
  Controls: lazyComponent(load, "RunOverlay"),
  Callouts: lazyComponent(load, "RunCallouts"),
  panels: [
    {
      id: "experiment",
      label: "Experiment",
      icon: FlaskConical,
      Content: lazyComponent(load, "ExperimentPanel"),
    },
  ],
  Drawer: lazyComponent(load, "RunDrawer"),
};
