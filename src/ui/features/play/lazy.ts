// All of Play mode that the page loads only when it is first shown.

export { Callouts } from "./Callouts.tsx";
export { GamePanel } from "./GamePanel.tsx";
export { PlayBar } from "./PlayBar.tsx";
export { PlayDrawer } from "./PlayDrawer.tsx";
