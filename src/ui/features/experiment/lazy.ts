// All of Run mode that the page loads only when it is first shown.

export { ExperimentPanel } from "./ExperimentPanel.tsx";
export { RunCallouts, RunDrawer, RunOverlay } from "./RunDrawer.tsx";
