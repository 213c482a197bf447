import type { ReactElement } from "react";
import type { NamedElement } from "../../model/edits/properties/names.ts";
import { renameRefusal } from "../../model/edits/properties/rename.ts";
import { RULES } from "../../model/flat/resolver.ts";
import type { Expr } from "../../model/types.ts";
import { currentDraft } from "../state/document.ts";
import { nameIndex, renameElement } from "../state/names.ts";
import type { FieldProps } from "../widgets/Field.tsx";
import { NumberField, TextField } from "../widgets/TextField.tsx";
import { ExpressionField, type ExpressionOptions } from "./ExpressionField.tsx";
import { common, type Lens } from "./lens.ts";

type FormulaProps = ExpressionOptions &
  (
    | { readonly lens: Lens<Expr | undefined>; readonly whenEmpty?: undefined }
    | { readonly lens: Lens<Expr>; readonly whenEmpty: Expr }
  );

/** An expression of the elements. Emptying it leaves the field out, or sets `whenEmpty`. */
export function Formula({ lens, whenEmpty, ...options }: FormulaProps): ReactElement {
  const value = common<Expr | undefined, Expr>(lens, (source) => source ?? "");
  const what = options.label.toLowerCase();
  return (
    <ExpressionField
      {...options}
      value={value ?? ""}
      placeholder={value === undefined ? "Mixed" : options.placeholder}
      onCommit={(source) =>
        whenEmpty === undefined
          ? lens.update(what, () => source || undefined)
          : lens.update(what, () => source || whenEmpty)
      }
    />
  );
}

interface PriorityProps extends Partial<FieldProps> {
  readonly lens: Lens<number | undefined>;
  readonly placeholder?: string;
}

export function Priority({ lens, placeholder = "0", ...rest }: PriorityProps): ReactElement {
  const shared = common(lens, (priority) => ({ priority }));
  return (
    <NumberField
      label="Priority"
      {...rest}
      integer
      min={0}
      max={1_000_000}
      value={shared?.priority}
      placeholder={shared ? placeholder : "Mixed"}
      onCommit={(priority) => lens.update("priority", () => priority)}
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
      refuse={(name) => renameRefusal(nameIndex(), element, name.trim())}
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

export function Weight({ lens }: { readonly lens: Lens<Expr | undefined> }): ReactElement {
  return (
    <Formula label="Weight" lens={lens} placeholder="1" rule={RULES.nonNegative} countsTokens />
  );
}
