// Fields that several forms share: expression, priority, weight and name.

import type { ReactElement } from "react";
import type { NamedElement } from "../../../model/edits/properties/name-index.ts";
import { renameRefusal } from "../../../model/edits/properties/rename.ts";
import { RULES } from "../../../model/flat/resolver.ts";
import type { Expr } from "../../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { focusCanvas } from "../state/focusRequest.ts";
import { nameIndex, renameElement } from "../state/names.ts";
import type { FieldProps } from "../widgets/Field.tsx";
import { NumberField, TextField } from "../widgets/TextField.tsx";
import { type Binding, commonValue } from "./binding.ts";
import { ExpressionField, type ExpressionOptions } from "./ExpressionField.tsx";

type FormulaFieldProps = ExpressionOptions &
  (
    | { readonly binding: Binding<Expr | undefined>; readonly whenEmpty?: undefined }
    | { readonly binding: Binding<Expr>; readonly whenEmpty: Expr }
  );

/** An expression of the elements. Emptying it leaves the field out, or sets `whenEmpty`. */
export function FormulaField({ binding, whenEmpty, ...options }: FormulaFieldProps): ReactElement {
  const value = commonValue<Expr | undefined, Expr>(binding, (source) => source ?? "");
  const what = options.label.toLowerCase();
  return (
    <ExpressionField
      {...options}
      value={value ?? ""}
      placeholder={value === undefined ? "Mixed" : options.placeholder}
      onCommit={(source) =>
        whenEmpty === undefined
          ? binding.update(what, () => source || undefined)
          : binding.update(what, () => source || whenEmpty)
      }
    />
  );
}

interface PriorityProps extends Partial<FieldProps> {
  readonly binding: Binding<number | undefined>;
  readonly placeholder?: string;
}

export function PriorityField({
  binding,
  placeholder = "0",
  ...rest
}: PriorityProps): ReactElement {
  const shared = commonValue(binding, (priority) => ({ priority }));
  return (
    <NumberField
      label="Priority"
      {...rest}
      integer
      min={0}
      max={1_000_000}
      value={shared?.priority}
      placeholder={shared ? placeholder : "Mixed"}
      onCommit={(priority) => binding.update("priority", () => priority)}
    />
  );
}

export function NameField({
  element,
  ...rest
}: { readonly element: NamedElement } & Partial<FieldProps>): ReactElement {
  const draft = currentDraft();
  return (
    <TextField
      label="Name"
      {...rest}
      value={element.name}
      onEnter={focusCanvas}
      validate={(name) => renameRefusal(nameIndex(), element, name.trim())}
      onCommit={(name) => {
        const latest = draft.find(element.type, element.id);
        if (latest && draft === currentDraft()) renameElement(latest, name.trim());
      }}
    />
  );
}

/** The options of a select, from labels by value. */
export function optionsOf<T extends string>(
  labels: Readonly<Record<T, string>>,
): { value: T; label: string }[] {
  return (Object.keys(labels) as T[]).map((value) => ({ value, label: labels[value] }));
}

export function WeightField({
  binding,
}: {
  readonly binding: Binding<Expr | undefined>;
}): ReactElement {
  return (
    <FormulaField
      label="Weight"
      binding={binding}
      placeholder="1"
      rule={RULES.nonNegative}
      countsTokens
    />
  );
}
