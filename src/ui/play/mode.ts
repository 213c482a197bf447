import { Dices } from "lucide-react";
import type { PageMode } from "../shell/modes.ts";
import { onDemand } from "../widgets/onDemand.tsx";

const load = (): Promise<typeof import("./parts.ts")> => import("./parts.ts");

export const PLAY_MODE: PageMode = {
  id: "play",
  label: "Play",
  Bar: onDemand(load, "PlayBar"),
  Callouts: onDemand(load, "Callouts"),
  panels: [{ id: "game", label: "Game", icon: Dices, Content: onDemand(load, "GamePanel") }],
  Drawer: onDemand(load, "PlayDrawer"),
};
