import { Cpu, Layers, ListChecks, type LucideIcon, Package, SlidersHorizontal } from "lucide-react";
import type { ComponentType } from "react";
import { ClustersPanel } from "../clusters/ClustersPanel.tsx";
import { Inspector } from "../inspector/Inspector.tsx";
import { LayersPanel } from "../inspector/LayersPanel.tsx";
import { ProblemsBadge, ProblemsPanel } from "../problems/ProblemList.tsx";
import { LibraryPanel } from "../subnets/LibraryPanel.tsx";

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
  { id: "library", label: "Library", icon: Package, Content: LibraryPanel },
  { id: "lps", label: "LPs", icon: Cpu, Content: ClustersPanel },
  { id: "layers", label: "Layers", icon: Layers, Content: LayersPanel },
  {
    id: "problems",
    label: "Problems",
    icon: ListChecks,
    Content: ProblemsPanel,
    Badge: ProblemsBadge,
  },
];
