import type { ReactElement } from "react";
import { withField } from "../../model/edits/properties/fields.ts";
import { termsOf, withTerms } from "../../model/edits/properties/incidence.ts";
import { RULES } from "../../model/flat/resolver.ts";
import { headOf, leafOf } from "../../model/path.ts";
import type { Arc, ArcKind } from "../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { Button } from "../widgets/Button.tsx";
import { Checkbox, Select } from "../widgets/Field.tsx";
import { notify } from "../widgets/notices.ts";
import { Section } from "../widgets/Section.tsx";
import { Formula, optionsOf } from "./controls.tsx";
import { IncidenceGrid, nameAt } from "./IncidenceGrid.tsx";
import { common, field, type Lens, zoom } from "./lens.ts";

const KINDS = optionsOf({ input: "Input arc", output: "Output arc", inhibitor: "Inhibitor arc" });

function withKind(arc: Arc, kind: ArcKind): Arc {
  const turns = (arc.kind === "output") !== (kind === "output");
  return withField({ ...arc, kind }, "bends", turns ? arc.bends?.toReversed() : arc.bends);
}

/** An arc that would have a twin, of the same kind between the same nodes, if these all changed kind. */
function doubled(arcs: readonly Arc[], kind: ArcKind): Arc | undefined {
  const changing = new Set(arcs.map(({ id }) => id));
  const isTwin = (arc: Arc, other: Arc): boolean =>
    other.id !== arc.id &&
    other.place === arc.place &&
    other.transition === arc.transition &&
    (other.kind === kind || changing.has(other.id));
  return arcs.find((arc) =>
    currentDraft()
      .arcsAt(headOf(arc.transition))
      .some((other) => isTwin(arc, other)),
  );
}

export function ArcForm({ lens }: { readonly lens: Lens<Arc> }): ReactElement {
  const [first] = lens.all;
  const kind = common(lens, (arc) => arc.kind);
  const modes = currentDraft().find("transition", leafOf(first.transition))?.modes ?? [];
  const hasOneCount = lens.all.every((arc) => termsOf(arc).length === 1);
  const count = zoom(
    lens,
    (arc) => termsOf(arc)[0]?.count ?? "",
    (arc, next) =>
      withTerms(
        arc,
        termsOf(arc).map((term) => ({ ...term, count: next })),
      ),
  );
  const changeKind = (next: ArcKind): void => {
    const twin = doubled(lens.all, next);
    if (!twin) lens.update("kind of arc", (arc) => withKind(arc, next));
    else
      notify({
        tone: "warning",
        message: `${nameAt(twin.place)} and ${nameAt(twin.transition)} would have two ${next} arcs. Change the multiplicity of one instead.`,
      });
  };
  return (
    <>
      <div className="stack lead">
        <Select label="Kind" value={kind} options={KINDS} onChange={changeKind} />
        {hasOneCount && (
          <Formula
            label="Multiplicity"
            lens={count}
            whenEmpty="1"
            rule={RULES.count}
            countsTokens
            hint={kind === "inhibitor" ? "This many tokens disable it." : undefined}
          />
        )}
      </div>
      {lens.all.length === 1 && (
        <Section
          title="Colours and modes"
          folded={hasOneCount && modes.length === 0 && termsOf(first)[0].colour === undefined}
        >
          <IncidenceGrid arcs={lens.all} modes={modes} />
        </Section>
      )}
      <Section title="Shape">
        <Checkbox
          label="Smooth curve"
          checked={common(lens, (arc) => arc.spline === true)}
          onChange={(on) => field(lens, "spline").update("shape", () => on || undefined)}
        />
        {lens.all.some(({ bends }) => bends?.length) && (
          <Button onClick={() => field(lens, "bends").update("shape", () => undefined)}>
            Remove bends
          </Button>
        )}
      </Section>
    </>
  );
}
