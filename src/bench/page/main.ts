import { simulate } from "../../experiment/run.ts";
import { browserHost } from "../../ui/shared/workers/host.ts";
import type { Platform } from "../platform.ts";
import { holdsPerSecond } from "../yardstick.ts";
import { panKonvaBaseline } from "./konva-baseline.ts";

declare global {
  interface Window {
    bench: Pick<Platform, "yardstick" | "run"> & { panKonvaBaseline: typeof panKonvaBaseline };
  }
}

window.bench = {
  panKonvaBaseline,
  yardstick: async () => holdsPerSecond(),
  run: async (model, settings) => (await simulate(model, browserHost, settings)).run,
};
