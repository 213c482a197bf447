import { Dices } from "lucide-react";
import type { PageMode } from "../../shared/modes/mode.ts";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";

const load = (): Promise<typeof import("./lazy.ts")> => import("./lazy.ts");

export const PLAY_MODE: PageMode = {
  id: "play",
  label: "Play",
  Bar: lazyComponent(load, "PlayBar"),
  Callouts: lazyComponent(load, "Callouts"),
  panels: [{ id: "game", label: "Game", icon: Dices, Content: lazyComponent(load, "GamePanel") }],
  Drawer: lazyComponent(load, "PlayDrawer"),
};
