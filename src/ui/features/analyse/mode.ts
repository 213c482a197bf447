import { Sigma, Waypoints } from "lucide-react";
import type { Command } from "../../shared/commands/command.ts";
import type { PageMode } from "../../shared/modes/mode.ts";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";

const load = (): Promise<typeof import("./lazy.ts")> => import("./lazy.ts");

export const ANALYSE_MODE: PageMode = {
  id: "analyse",
  label: "Analyse",
  Controls: lazyComponent(load, "AnalyseOverlay"),
  panels: [
    {
      id: "structure",
      label: "Structure",
      icon: Waypoints,
      Content: lazyComponent(load, "StructurePanel"),
    },
  ],
  Drawer: lazyComponent(load, "AnalyseDrawer"),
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
    keywords: "invariants conflicts",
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
    keywords: "deadlock bounded live liveness safe reversible reachability graph state space",
    group,
    run: () => begin("reachability"),
  },
  {
    id: "analyse.solve",
    label: "Solve exactly",
    keywords: "markov chain ctmc steady state numerical",
    group,
    icon: Sigma,
    run: () => begin("solution"),
  },
];
