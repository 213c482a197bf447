import type { ReactElement } from "react";
import { withField } from "../../model/edits/properties/fields.ts";
import { holdingOf, withHolding } from "../../model/edits/properties/nodes.ts";
import { type Place, STATS_LEVELS, type StatsLevel } from "../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { Select } from "../widgets/Field.tsx";
import { Section } from "../widgets/Section.tsx";
import { common, field, type Lens, present } from "./lens.ts";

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

export function LevelSelect({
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

export function StatsForm({ lens }: { readonly lens: Lens<Place> }): ReactElement {
  const queueing = present(field(lens, "queueing"));
  const agreed = <T,>(
    within: Lens<T>,
    get: (each: T) => StatsLevel | undefined,
  ): StatsLevel | undefined | null =>
    within.all.every((each) => get(each) === get(within.all[0])) ? get(within.all[0]) : null;
  const brought =
    lens.all.length === 1
      ? currentDraft()
          .arcsAt(lens.all[0].id)
          .flatMap(({ terms }) => terms ?? [])
      : [];
  const ids = new Set(
    [...lens.all.flatMap(({ tokens }) => tokens), ...brought].map(({ colour }) => colour),
  );
  const level = common(lens, ({ stats }) => stats);
  return (
    <Section title="Statistics" folded summary={level === undefined ? undefined : `Level ${level}`}>
      <LevelSelect
        label="Level"
        inherited="The means"
        value={agreed(lens, ({ stats }) => stats)}
        onChange={(stats) => lens.update("statistics", (place) => withField(place, "stats", stats))}
      />
      {queueing && (
        <LevelSelect
          label="Of its queue"
          inherited="The same"
          value={agreed(queueing, ({ stats }) => stats)}
          onChange={(stats) =>
            queueing.update("statistics", (each) => withField(each, "stats", stats))
          }
        />
      )}
      {currentDraft()
        .all("colour")
        .filter(({ id }) => ids.has(id))
        .map(({ id, name }) => (
          <LevelSelect
            key={id}
            label={`Of ${name}`}
            inherited="The same"
            value={agreed(lens, (place) => holdingOf(place, id).stats)}
            onChange={(stats) =>
              lens.update("statistics", (place) =>
                withHolding(place, withField(holdingOf(place, id), "stats", stats)),
              )
            }
          />
        ))}
    </Section>
  );
}
