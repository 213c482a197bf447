import type { Path, Probe } from "../types.ts";
import type { NameIndex } from "./properties/name-index.ts";

/** From entering one place to leaving another. */
export function probeBetween(index: NameIndex, from: Path, to: Path, stem = "probe"): Probe {
  return {
    type: "probe",
    id: index.draft.freshId(),
    name: index.freshName("probe", undefined, stem),
    from: { place: from, on: "entry" },
    to: { place: to, on: "exit" },
  };
}
