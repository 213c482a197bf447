import { ANALYSE_MODE } from "../features/analyse/mode.ts";
import { RUN_MODE } from "../features/experiment/mode.ts";
import { PLAY_MODE } from "../features/play/mode.ts";
import type { PageMode } from "../shared/modes/mode.ts";
import { useLayout } from "../shared/state/layout.ts";

export const MODES: readonly PageMode[] = [
  // From left to right.
  { id: "edit", label: "Edit" },
  PLAY_MODE,
  RUN_MODE,
  ANALYSE_MODE,
];

export function useMode(): PageMode {
  const id = useLayout((state) => state.mode);
  return MODES.find((mode) => mode.id === id) ?? MODES[0];
}
