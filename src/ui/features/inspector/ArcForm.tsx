import type { ReactElement } from "react";
import { withField } from "../../../model/edits/properties/fields.ts";
import { termsOf, withTerms } from "../../../model/edits/properties/incidence.ts";
import { inscribedDomainOf, withInscription } from "../../../model/edits/properties/inscription.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import { headOf, leafOf } from "../../../model/path.ts";
import type { Arc, ArcKind } from "../../../model/types.ts";
import { type Binding, bindField, bindPart, commonValue } from "../../shared/forms/binding.ts";
import { FormulaField, optionsOf } from "../../shared/forms/fields.tsx";
import { InscriptionField } from "../../shared/forms/multisetFields.tsx";
import { currentDraft } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Checkbox, Select } from "../../shared/widgets/Field.tsx";
import { notify } from "../../shared/widgets/notices.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import { IncidenceGrid, nameAt } from "./IncidenceGrid.tsx";

const KINDS = optionsOf({ input: "Input arc", output: "Output arc", inhibitor: "Inhibitor arc" });

function withKind(arc: Arc, kind: ArcKind): Arc {
  const turns = (arc.kind === "output") !== (kind === "output");
  return withField({ ...arc, kind }, "bends", turns ? arc.bends?.toReversed() : arc.bends);
}

/** An arc that would have a duplicate, of the same kind between the same nodes, if these all changed kind. */
function findDuplicate(arcs: readonly Arc[], kind: ArcKind): Arc | undefined {
  const changing = new Set(arcs.map(({ id }) => id));
  const isDuplicate = (arc: Arc, other: Arc): boolean =>
    other.id !== arc.id &&
    other.place === arc.place &&
    other.transition === arc.transition &&
    (other.kind === kind || changing.has(other.id));
  return arcs.find((arc) =>
    currentDraft()
      .arcsAt(headOf(arc.transition))
      .some((other) => isDuplicate(arc, other)),
  );
}

export function ArcForm({ binding }: { readonly binding: Binding<Arc> }): ReactElement {
  const [first] = binding.all;
  const kind = commonValue(binding, (arc) => arc.kind);
  const modes = currentDraft().find("transition", leafOf(first.transition))?.modes ?? [];
  const hasOneCount = binding.all.every((arc) => termsOf(arc).length === 1);
  const domain = inscribedDomainOf(currentDraft(), binding.all);
  const isInscribed = first.inscription !== undefined;
  const count = bindPart(
    binding,
    (arc) => termsOf(arc)[0]?.count ?? "",
    (arc, next) =>
      withTerms(
        arc,
        termsOf(arc).map((term) => ({ ...term, count: next })),
      ),
  );
  const changeKind = (next: ArcKind): void => {
    const duplicate = findDuplicate(binding.all, next);
    if (!duplicate) binding.update("kind of arc", (arc) => withKind(arc, next));
    else
      notify({
        tone: "warning",
        message: `${nameAt(duplicate.place)} and ${nameAt(duplicate.transition)} would have two ${next} arcs. Change the multiplicity of one instead.`,
      });
  };
  return (
    <>
      <div className="stack lead">
        <Select label="Kind" value={kind} options={KINDS} onChange={changeKind} />
        {domain && <InscriptionField binding={binding} domain={domain} hasHint />}
        {!domain && isInscribed && (
          <Button
            onClick={() => binding.update("inscription", (arc) => withInscription(arc, undefined))}
          >
            Remove the inscription
          </Button>
        )}
        {!domain && !isInscribed && hasOneCount && (
          <FormulaField
            label="Multiplicity"
            binding={count}
            whenEmpty="1"
            rule={RULES.count}
            countsTokens
            hint={kind === "inhibitor" ? "This many tokens disable it." : undefined}
          />
        )}
      </div>
      {binding.all.length === 1 && !isInscribed && (!domain || modes.length > 0) && (
        <Section
          title="Colours and modes"
          folded={hasOneCount && modes.length === 0 && termsOf(first)[0].colour === undefined}
        >
          <IncidenceGrid arcs={binding.all} modes={modes} />
        </Section>
      )}
      <Section title="Shape">
        <Checkbox
          label="Smooth curve"
          checked={commonValue(binding, (arc) => arc.spline === true)}
          onChange={(on) => bindField(binding, "spline").update("shape", () => on || undefined)}
        />
        {binding.all.some(({ bends }) => bends?.length) && (
          <Button onClick={() => bindField(binding, "bends").update("shape", () => undefined)}>
            Remove bends
          </Button>
        )}
      </Section>
    </>
  );
}
