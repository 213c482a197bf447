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

async function begin(view: "solution" | "reachability" | "properties"): Promise<void> {
  showMode(ANALYSE_MODE.id);
  const { useChoices, solutionJob, behaviourJob, propertiesJob } = await load();
  useChoices.setState({ view });
  await { solution: solutionJob, reachability: behaviourJob, properties: propertiesJob }[
    view
  ].start();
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
    id: "analyse.check",
    label: "Ask whether something can happen",
    keywords: "ctl property model checking always mutual exclusion",
    group,
    run: () => begin("properties"),
  },
  {
    id: "analyse.solve",
    label: "Solve exactly",
    keywords: "markov chain ctmc steady state numerical reliability mean time to failure mttf",
    group,
    icon: Sigma,
    run: () => begin("solution"),
  },
];
