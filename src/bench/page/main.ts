import { simulate } from "../../experiment/run.ts";
import { browserHost } from "../../ui/shared/workers/host.ts";
import type { Platform } from "../platform.ts";
import { holdsPerSecond } from "../yardstick.ts";
import { panPlainly } from "./plain.ts";

declare global {
  interface Window {
    bench: Pick<Platform, "yardstick" | "run"> & { panPlainly: typeof panPlainly };
  }
}

window.bench = {
  panPlainly,
  yardstick: async () => holdsPerSecond(),
  run: async (model, settings) => (await simulate(model, browserHost, settings)).run,
};
