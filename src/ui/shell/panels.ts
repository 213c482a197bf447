import { Cpu, Layers, ListChecks, ListTree, Package, SlidersHorizontal } from "lucide-react";
import { Inspector } from "../features/inspector/Inspector.tsx";
import { ProblemsBadge, ProblemsPanel } from "../features/problems/ProblemList.tsx";
import type { Panel } from "../shared/modes/mode.ts";
import { lazyComponent } from "../shared/widgets/lazyComponent.tsx";

/** The tabs that every mode shows, after its own. */
export const PANELS: readonly Panel[] = [
  // From left to right.
  { id: "inspector", label: "Inspector", icon: SlidersHorizontal, Content: Inspector },
  {
    id: "library",
    label: "Library",
    icon: Package,
    Content: lazyComponent(() => import("../features/subnets/LibraryPanel.tsx"), "LibraryPanel"),
  },
  {
    id: "lps",
    label: "LPs",
    icon: Cpu,
    Content: lazyComponent(() => import("../features/clusters/ClustersPanel.tsx"), "ClustersPanel"),
  },
  {
    id: "layers",
    label: "Layers",
    icon: Layers,
    Content: lazyComponent(() => import("../features/layers/LayersPanel.tsx"), "LayersPanel"),
  },
  {
    id: "outline",
    label: "Outline",
    icon: ListTree,
    Content: lazyComponent(() => import("../features/outline/OutlinePanel.tsx"), "OutlinePanel"),
  },
  {
    id: "problems",
    label: "Problems",
    icon: ListChecks,
    Content: ProblemsPanel,
    Badge: ProblemsBadge,
  },
];
