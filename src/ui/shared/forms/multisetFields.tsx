// The fields for the marking of a place with a colour set, and for the inscription of an arc at one.

import type { ReactElement } from "react";
import type { Domain } from "../../../model/colours/table.ts";
import { multisetText, withInscription } from "../../../model/edits/properties/inscription.ts";
import type { Arc, Place } from "../../../model/types.ts";
import { useScope } from "../state/names.ts";
import { type Binding, bindField, bindPart } from "./binding.ts";
import { FormulaField } from "./fields.tsx";

interface Props<T> {
  readonly binding: Binding<T>;
  readonly domain: Domain;
  readonly hasHint?: boolean;
}

export function MarkingField({ binding, domain, hasHint }: Props<Place>): ReactElement {
  const scope = useScope();
  const [all, one] = [
    domain.classes.map(() => "All"),
    domain.classes.map(({ names }) => names[0]),
  ].map((entries) => `<${entries.join(", ")}>`);
  return (
    <FormulaField
      label="Marking"
      binding={bindField(binding, "marking")}
      placeholder="Empty"
      hint={hasHint ? `Such as ${all} or 3${one}` : undefined}
      language={{ isMultiset: true, read: (source) => scope.multiset(source, domain, false) }}
    />
  );
}

export function InscriptionField({ binding, domain, hasHint }: Props<Arc>): ReactElement {
  const scope = useScope();
  const isInhibitor = binding.all[0].kind === "inhibitor";
  const hint = isInhibitor
    ? "So many tokens of any one colour that it names disable it."
    : "Such as <x> + <y>, 2<All> or <x++>";
  return (
    <FormulaField
      label="Inscription"
      binding={bindPart(binding, (arc) => multisetText(scope.index.draft, arc), withInscription)}
      placeholder={isInhibitor ? "Any token" : scope.colours.defaultTuple(domain)}
      hint={hasHint ? hint : undefined}
      countsTokens
      language={{ isMultiset: true, read: (source) => scope.multiset(source, domain, true) }}
    />
  );
}
