import { Sigma, Waypoints } from "lucide-react";
import type { Command } from "../commands/command.ts";
import type { PageMode } from "../shell/modes.ts";
import { showMode, showPanel } from "../state/layout.ts";
import { onDemand } from "../widgets/onDemand.tsx";

const load = (): Promise<typeof import("./parts.ts")> => import("./parts.ts");

export const ANALYSE_MODE: PageMode = {
  id: "analyse",
  label: "Analyse",
  Controls: onDemand(load, "AnalyseOverlay"),
  panels: [
    {
      id: "structure",
      label: "Structure",
      icon: Waypoints,
      Content: onDemand(load, "StructurePanel"),
    },
  ],
  Drawer: onDemand(load, "AnalyseDrawer"),
};

async function begin(view: "solution" | "reachability"): Promise<void> {
  showMode(ANALYSE_MODE.id);
  const { useChoices, solutionJob, behaviourJob } = await load();
  useChoices.setState({ view });
  await (view === "solution" ? solutionJob : behaviourJob).start();
}

const group = "Analysis";

export const ANALYSE_COMMANDS: readonly Command[] = [
  {
    id: "analyse.structure",
    label: "Show semiflows and structure",
    group,
    icon: Waypoints,
    run() {
      showMode(ANALYSE_MODE.id);
      showPanel("structure");
    },
  },
  {
    id: "analyse.explore",
    label: "Explore the reachable markings",
    group,
    run: () => begin("reachability"),
  },
  { id: "analyse.solve", label: "Solve exactly", group, icon: Sigma, run: () => begin("solution") },
];
