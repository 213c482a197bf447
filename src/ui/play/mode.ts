import { Dices } from "lucide-react";
import type { PageMode } from "../shell/modes.ts";
import { Callouts } from "./Callouts.tsx";
import { GamePanel } from "./GamePanel.tsx";
import { PlayBar } from "./PlayBar.tsx";
import { PlayDrawer } from "./PlayDrawer.tsx";

export const PLAY_MODE: PageMode = {
  id: "play",
  label: "Play",
  Bar: PlayBar,
  Callouts,
  panels: [{ id: "game", label: "Game", icon: Dices, Content: GamePanel }],
  Drawer: PlayDrawer,
};
