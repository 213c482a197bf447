import type { ReactElement } from "react";
import { ambiguousCommaMessage, readNumber } from "./decimal.ts";
import { Field, type FieldProps } from "./Field.tsx";
import { usePendingText } from "./usePendingText.ts";

interface TextFieldProps extends FieldProps {
  readonly value: string;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  /** Makes it a text area of this height. */
  readonly rows?: number;
  /** Why this text cannot be taken, if it cannot. */
  validate?(text: string): string | undefined;
  /** Called on Enter or on leaving the field, if the text has changed. */
  onCommit(text: string): void;
  /** Called after Enter, unless the text was refused. */
  onEnter?(): void;
}

export function TextField({
  value,
  placeholder,
  disabled,
  rows,
  validate,
  onCommit,
  onEnter,
  ...field
}: TextFieldProps): ReactElement {
  const typing = usePendingText(
    value,
    (text) => {
      if (validate?.(text)) return false;
      onCommit(text);
      return true;
    },
    onEnter,
  );
  const refusal = typing.dirty && typing.text !== value ? validate?.(typing.text) : undefined;
  const shared = { className: "input", placeholder, disabled, ...typing.input };
  return (
    <Field {...field} error={refusal ?? field.error}>
      {(control) =>
        rows ? (
          <textarea {...control} {...shared} rows={rows} />
        ) : (
          <input {...control} {...shared} autoComplete="off" spellCheck={false} />
        )
      }
    </Field>
  );
}

interface NumberFieldProps extends FieldProps {
  /** Undefined leaves the field empty, and the placeholder names the default. */
  readonly value: number | undefined;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  readonly integer?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** Undefined when the field was emptied. */
  onCommit(value: number | undefined): void;
}

export function NumberField({
  value,
  integer,
  min = -Infinity,
  max = Infinity,
  onCommit,
  ...rest
}: NumberFieldProps): ReactElement {
  const validate = (text: string): string | undefined => {
    if (!text.trim()) return undefined;
    const number = readNumber(text);
    if (Number.isNaN(number)) return ambiguousCommaMessage(text) ?? "This must be a number.";
    if (integer && !Number.isSafeInteger(number)) return "This must be a whole number.";
    if (number < min) return `This must be ${min} or more.`;
    return number > max ? `This must be ${max} or less.` : undefined;
  };
  return (
    <TextField
      {...rest}
      value={value === undefined ? "" : String(value)}
      validate={validate}
      onCommit={(text) => onCommit(text.trim() ? readNumber(text) : undefined)}
    />
  );
}
