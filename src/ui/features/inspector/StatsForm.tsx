import type { ReactElement } from "react";
import { withField } from "../../../model/edits/properties/fields.ts";
import { holdingOf, withHolding } from "../../../model/edits/properties/nodes.ts";
import type { Place, StatsLevel } from "../../../model/types.ts";
import { type Binding, bindField, commonValue, ifAllDefined } from "../../shared/forms/binding.ts";
import { StatsLevelSelect } from "../../shared/forms/StatsLevelSelect.tsx";
import { currentDraft } from "../../shared/state/document.ts";
import { Section } from "../../shared/widgets/Section.tsx";

export function StatsForm({ binding }: { readonly binding: Binding<Place> }): ReactElement {
  const queueing = ifAllDefined(bindField(binding, "queueing"));
  const agreed = <T,>(
    within: Binding<T>,
    get: (each: T) => StatsLevel | undefined,
  ): StatsLevel | undefined | null =>
    within.all.every((each) => get(each) === get(within.all[0])) ? get(within.all[0]) : null;
  const brought =
    binding.all.length === 1
      ? currentDraft()
          .arcsAt(binding.all[0].id)
          .flatMap(({ terms }) => terms ?? [])
      : [];
  const ids = new Set(
    [...binding.all.flatMap(({ tokens }) => tokens), ...brought].map(({ colour }) => colour),
  );
  const level = commonValue(binding, ({ stats }) => stats);
  return (
    <Section title="Statistics" folded summary={level === undefined ? undefined : `Level ${level}`}>
      <StatsLevelSelect
        label="Level"
        inherited="The means"
        value={agreed(binding, ({ stats }) => stats)}
        onChange={(stats) =>
          binding.update("statistics", (place) => withField(place, "stats", stats))
        }
      />
      {queueing && (
        <StatsLevelSelect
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
          <StatsLevelSelect
            key={id}
            label={`Of ${name}`}
            inherited="The same"
            value={agreed(binding, (place) => holdingOf(place, id).stats)}
            onChange={(stats) =>
              binding.update("statistics", (place) =>
                withHolding(place, withField(holdingOf(place, id), "stats", stats)),
              )
            }
          />
        ))}
    </Section>
  );
}
