import type { Protocol } from "../model/types.ts";

/** Apart from the protocols themselves, so that a page can name them without loading them. */
export const PROTOCOL_LABELS: Record<Protocol, string> = {
  auto: "Automatic",
  serial: "Serial",
  window: "Windows",
  "null-message": "Null messages",
  "time-warp": "Time Warp",
  adaptive: "Adaptive Time Warp",
  "time-step": "Time steps",
};
