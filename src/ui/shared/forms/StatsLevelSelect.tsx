import type { ReactElement } from "react";
import { STATS_LEVELS, type StatsLevel } from "../../../model/types.ts";
import { Select } from "../widgets/Field.tsx";

const LEVELS = [
  "0: nothing",
  "1: rates",
  "2: and populations",
  "3: and residence times",
  "4: and histograms",
  "5: and every observation",
];

interface LevelProps {
  readonly label: string;
  /** What it means to choose none. */
  readonly inherited: string;
  /** Null if the elements differ. */
  readonly value: StatsLevel | undefined | null;
  readonly from?: StatsLevel;
  onChange(level: StatsLevel | undefined): void;
}

export function StatsLevelSelect({
  label,
  inherited,
  value,
  from = 0,
  onChange,
}: LevelProps): ReactElement {
  const options = STATS_LEVELS.slice(from).map((level) => ({
    value: String(level),
    label: LEVELS[level],
  }));
  return (
    <Select
      label={label}
      value={value === null ? undefined : String(value ?? "")}
      options={[{ value: "", label: inherited }, ...options]}
      onChange={(text) => onChange(STATS_LEVELS.find((level) => String(level) === text))}
    />
  );
}
