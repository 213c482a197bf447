import { type ReactElement, useLayoutEffect, useRef } from "react";
import { colourTableOf, findColour } from "../../../model/colours/of-draft.ts";
import { termsOf, withTerms } from "../../../model/edits/properties/incidence.ts";
import { inscribedDomainOf } from "../../../model/edits/properties/inscription.ts";
import { holdingOf, withHolding } from "../../../model/edits/properties/nodes.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import { along } from "../../../model/geometry/route.ts";
import { LAWS } from "../../../model/laws/index.ts";
import type { Arc, Drawable, Law, Place, Transition } from "../../../model/types.ts";
import { toScreen, useCamera } from "../../shared/canvas/camera.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import {
  type Binding,
  bindField,
  bindPart,
  bindTo,
  ifAllDefined,
  narrowBinding,
} from "../../shared/forms/binding.ts";
import { ServedColourSet } from "../../shared/forms/ExpressionField.tsx";
import { FormulaField, NameField, WeightField } from "../../shared/forms/fields.tsx";
import { InscriptionField, MarkingField } from "../../shared/forms/multisetFields.tsx";
import { useDraft } from "../../shared/state/document.ts";
import { focusCanvas } from "../../shared/state/focusRequest.ts";
import { editInPlace, useInlineEditor } from "../../shared/tools/inlineEditor.ts";
import { TextField } from "../../shared/widgets/TextField.tsx";

/** As in board.css, and the most that it is high. */
const [WIDTH, HEIGHT] = [216, 150];

/** The name and the main values of an element, beside it on the canvas. */
export function InlineEditor(): ReactElement | null {
  const { id, field } = useInlineEditor();
  const camera = useCamera();
  const form = useRef<HTMLFormElement>(null);
  useDraft();
  useLayoutEffect(() => {
    const find = (selector: string): HTMLInputElement | null | undefined =>
      form.current?.querySelector(selector);
    const input = id && ((field === "value" && find(".expression > .input")) || find(".input"));
    if (!input) return;
    input.focus({ preventScroll: true });
    input.select();
  }, [id, field]);
  const figure = id === undefined ? undefined : shownSheet().figure(id);
  if (!figure) return null;
  const { element } = figure;
  const middle = figure.type === "arc" ? along(figure.route, 0.5).point : figure.element;
  const { x, y } = toScreen(camera, middle);
  const gap = 8 + 22 * camera.zoom;
  const left = Math.max(8, Math.min(x - WIDTH / 2, camera.width - WIDTH - 8));
  const down =
    y + gap + HEIGHT < camera.height || y < camera.height / 2
      ? { top: y + gap }
      : { bottom: camera.height - y + gap };
  return (
    <form
      key={id}
      ref={form}
      className="inline-editor island"
      aria-label="Edit in place"
      style={{ left, ...down }}
      onSubmit={(event) => event.preventDefault()}
      onBlur={({ relatedTarget, currentTarget }) =>
        currentTarget.contains(relatedTarget) || editInPlace(undefined)
      }
      onKeyDown={(event) => {
        const isLine = event.target instanceof HTMLInputElement;
        const isSound = !event.currentTarget.querySelector("[aria-invalid=true]:focus");
        const isDone = event.key === "Escape" || (event.key === "Enter" && isLine && isSound);
        if (isDone && !event.defaultPrevented) focusCanvas();
      }}
    >
      {"name" in element && <NameField element={element} />}
      <Values element={element} />
    </form>
  );
}

function Values({ element }: { readonly element: Drawable }): ReactElement | null {
  if (element.type === "place") return <PlaceValues binding={bindTo([element])} />;
  if (element.type === "transition") return <TransitionValues binding={bindTo([element])} />;
  if (element.type === "arc") return <Multiplicities binding={bindTo([element])} />;
  if (element.type !== "note") return null;
  const text = bindField(bindTo([element]), "text");
  return (
    <TextField
      label="Note"
      hideLabel
      rows={4}
      value={element.text}
      onCommit={(next) => text.update("note", () => next)}
    />
  );
}

/** The arguments of a law, unless they are lists. */
function LawValues({ binding }: { readonly binding: Binding<Law> }): ReactElement[] {
  const fields = LAWS.get(binding.all[0].kind)?.fields ?? [];
  return fields.flatMap(({ name, label, initial }) =>
    typeof initial === "string" ? (
      <FormulaField
        key={name}
        label={label}
        binding={bindPart(
          binding,
          ({ args }) => String(args[name] ?? ""),
          (law, value) => ({ ...law, args: { ...law.args, [name]: value } }),
        )}
        whenEmpty={initial}
        countsTokens
      />
    ) : (
      []
    ),
  );
}

function PlaceValues({ binding }: { readonly binding: Binding<Place> }): ReactElement {
  const draft = useDraft();
  const [{ tokens }] = binding.all;
  const queueing = ifAllDefined(bindField(binding, "queueing"));
  const domain = colourTableOf(draft).domains.get(binding.all[0].domain ?? "");
  return (
    <>
      <ServedColourSet value={domain?.id}>
        {queueing && <LawValues binding={bindField(queueing, "service")} />}
      </ServedColourSet>
      {domain && <MarkingField binding={binding} domain={domain} />}
      {(domain || tokens.length > 0 ? tokens.slice(0, 4) : [{ colour: undefined }]).map(
        ({ colour }) => (
          <FormulaField
            key={colour ?? ""}
            label={findColour(draft, colour)?.name ?? "Tokens"}
            binding={bindField(
              bindPart(binding, (place) => holdingOf(place, colour), withHolding),
              "initial",
            )}
            whenEmpty="0"
            rule={RULES.count}
          />
        ),
      )}
    </>
  );
}

function TransitionValues({ binding }: { readonly binding: Binding<Transition> }): ReactElement {
  const timed = narrowBinding(
    bindField(binding, "timing"),
    (timing) => timing.kind !== "immediate",
  );
  return timed ? (
    <LawValues binding={bindField(timed, "delay")} />
  ) : (
    <WeightField binding={bindField(binding, "weight")} />
  );
}

function Multiplicities({ binding }: { readonly binding: Binding<Arc> }): ReactElement[] {
  const draft = useDraft();
  const domain = inscribedDomainOf(draft, binding.all);
  if (domain) return [<InscriptionField key="" binding={binding} domain={domain} />];
  return termsOf(binding.all[0])
    .slice(0, 4)
    .map(({ mode, colour }, at) => (
      <FormulaField
        key={`${mode} ${colour}`}
        label={findColour(draft, colour)?.name ?? "Multiplicity"}
        binding={bindPart(
          binding,
          (arc) => termsOf(arc)[at].count,
          (arc, count) => withTerms(arc, termsOf(arc).with(at, { ...termsOf(arc)[at], count })),
        )}
        whenEmpty="1"
        rule={RULES.count}
        countsTokens
      />
    ));
}
