import {
  Cpu,
  Layers,
  ListChecks,
  ListTree,
  type LucideIcon,
  Package,
  SlidersHorizontal,
} from "lucide-react";
import type { ComponentType } from "react";
import { Inspector } from "../inspector/Inspector.tsx";
import { ProblemsBadge, ProblemsPanel } from "../problems/ProblemList.tsx";
import { onDemand } from "../widgets/onDemand.tsx";

/** One tab of the side panel. */
export interface Panel {
  readonly id: string;
  readonly label: string;
  readonly icon: LucideIcon;
  readonly Content: ComponentType;
  /** A count on the tab. */
  readonly Badge?: ComponentType;
}

/** The tabs that every mode shows, after its own. */
export const PANELS: readonly Panel[] = [
  // From left to right.
  { id: "inspector", label: "Inspector", icon: SlidersHorizontal, Content: Inspector },
  {
    id: "library",
    label: "Library",
    icon: Package,
    Content: onDemand(() => import("../subnets/LibraryPanel.tsx"), "LibraryPanel"),
  },
  {
    id: "lps",
    label: "LPs",
    icon: Cpu,
    Content: onDemand(() => import("../clusters/ClustersPanel.tsx"), "ClustersPanel"),
  },
  {
    id: "layers",
    label: "Layers",
    icon: Layers,
    Content: onDemand(() => import("../inspector/LayersPanel.tsx"), "LayersPanel"),
  },
  {
    id: "outline",
    label: "Outline",
    icon: ListTree,
    Content: onDemand(() => import("../outline/OutlinePanel.tsx"), "OutlinePanel"),
  },
  {
    id: "problems",
    label: "Problems",
    icon: ListChecks,
    Content: ProblemsPanel,
    Badge: ProblemsBadge,
  },
];
