// All of Analyse mode that the page loads only when it is first shown.
import "./analyse.css";

export { AnalyseDrawer } from "./AnalyseDrawer.tsx";
export { AnalyseOverlay } from "./highlight.ts";
export {
  behaviourJob,
  propertiesJob,
  solutionJob,
  useAnalysisOptions as useChoices,
} from "./jobs.ts";
export { StructurePanel } from "./StructurePanel.tsx";
