import { ArrowLeft } from "lucide-react";
import { RadioGroup } from "radix-ui";
import { type ReactElement, useEffect, useRef, useState } from "react";
import type { Drawable, ElementOf } from "../../../model/types.ts";
import { bindTo, commonValue } from "../../shared/forms/binding.ts";
import { NameField } from "../../shared/forms/fields.tsx";
import {
  DRAWABLE_TYPES,
  moveSelectionToLayer,
  selectedElements,
} from "../../shared/forms/selection.ts";
import { currentDraft, useDraft } from "../../shared/state/document.ts";
import { select, useView } from "../../shared/state/view.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { NodeStatisticsSection } from "../play/NodeStatisticsSection.tsx";
import { ElementProblems } from "../problems/ProblemList.tsx";
import { FORMS, type Form } from "./forms.ts";
import { nameAt } from "./IncidenceGrid.tsx";
import { ModelForm } from "./ModelForm.tsx";
import "./inspector.css";

const NO_LAYER = "/none";

export function Inspector(): ReactElement {
  useDraft();
  useView((view) => view.selection);
  const selected = selectedElements();
  if (selected.length === 0) return <ModelForm />;
  // A new key lets half-typed text go to the elements that it was typed for.
  return <Selection key={selected.map(({ id }) => id).join("/")} selected={selected} />;
}

function titleOf(elements: readonly Drawable[]): string {
  const [first] = elements;
  if (elements.length > 1)
    return counted(
      elements.length,
      commonValue({ all: elements }, ({ type }) => type) ?? "element",
    );
  if (first.type !== "arc") return first.type[0].toUpperCase() + first.type.slice(1);
  const ends = [nameAt(first.place), nameAt(first.transition)];
  return (first.kind === "output" ? ends.reverse() : ends).join(" → ");
}

function Selection({ selected }: { readonly selected: readonly Drawable[] }): ReactElement {
  const groups = DRAWABLE_TYPES.map((type) => ({
    type,
    elements: selected.filter((element) => element.type === type),
  })).filter(({ elements }) => elements.length > 0);
  const [wanted, setWanted] = useState<string>();
  const { type, elements } = groups.find((group) => group.type === wanted) ?? groups[0];
  const title = useRef<HTMLDivElement>(null);
  useEffect(() => void title.current?.parentElement?.scrollTo(0, 0), []);
  const only = selected.length === 1 ? selected[0] : undefined;
  return (
    <>
      <div ref={title} className="inspector-title">
        <IconButton label="Back to the model" icon={ArrowLeft} onClick={() => select([])} />
        <h2>{titleOf(selected)}</h2>
      </div>
      <div className="stack lead continued">
        {groups.length > 1 && (
          <RadioGroup.Root
            className="segments wrapping"
            aria-label="Elements to edit"
            value={type}
            onValueChange={setWanted}
          >
            {groups.map((group) => (
              <RadioGroup.Item key={group.type} value={group.type}>
                {counted(group.elements.length, group.type)}
              </RadioGroup.Item>
            ))}
          </RadioGroup.Root>
        )}
        {only && "name" in only && <NameField element={only} />}
        <LayerField elements={selected} />
      </div>
      <NodeStatisticsSection />
      <Forms key={type} type={type} elements={elements} />
      {only && <ElementProblems id={only.id} />}
    </>
  );
}

function Forms<T extends Drawable["type"]>({
  type,
  elements,
}: {
  readonly type: T;
  readonly elements: readonly ElementOf<T>[];
}): ReactElement[] {
  const binding = bindTo(elements);
  const forms: Readonly<Record<string, Form<T>>> = FORMS[type];
  return Object.entries(forms).map(([name, Form]) => <Form key={name} binding={binding} />);
}

function LayerField({ elements }: { readonly elements: readonly Drawable[] }): ReactElement | null {
  const layers = currentDraft().all("layer");
  if (layers.length === 0) return null;
  return (
    <Select
      label="Layer"
      value={commonValue({ all: elements }, ({ layer }) => layer ?? NO_LAYER)}
      options={[
        { value: NO_LAYER, label: "None" },
        ...layers.map(({ id, name }) => ({ value: id, label: name })),
      ]}
      onChange={(id) => moveSelectionToLayer(id === NO_LAYER ? undefined : id)}
    />
  );
}
