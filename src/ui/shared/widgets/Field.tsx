import { type ReactElement, type ReactNode, useId } from "react";

export interface FieldProps {
  readonly label: string;
  /** For grids and lists: only screen readers get the label. */
  readonly hideLabel?: boolean;
  readonly hint?: ReactNode;
  readonly error?: string;
}

export interface ControlProps {
  readonly id: string;
  readonly "aria-invalid": boolean;
  readonly "aria-describedby": string | undefined;
}

/** A label beside a control, with a hint or an error under it. */
export function Field({
  label,
  hideLabel,
  hint,
  error,
  children,
}: FieldProps & { readonly children: (control: ControlProps) => ReactNode }): ReactElement {
  const id = useId();
  const remark = error ?? hint;
  const remarkId = remark ? `${id}-remark` : undefined;
  return (
    <div className={hideLabel ? "field bare" : "field"}>
      <label htmlFor={id} className={hideLabel ? "visually-hidden" : undefined}>
        {label}
      </label>
      {children({ id, "aria-invalid": error !== undefined, "aria-describedby": remarkId })}
      {remark && (
        <div id={remarkId} className={error ? "remark error" : "remark"}>
          {remark}
        </div>
      )}
    </div>
  );
}

interface SelectProps<T extends string> extends FieldProps {
  /** Undefined shows "Mixed", for several elements that differ. */
  readonly value: T | undefined;
  readonly options: readonly { readonly value: T; readonly label: string }[];
  readonly disabled?: boolean;
  onChange(value: T): void;
}

export function Select<T extends string>({
  value,
  options,
  disabled,
  onChange,
  ...field
}: SelectProps<T>): ReactElement {
  const mixed = "\0";
  return (
    <Field {...field}>
      {(control) => (
        <select
          {...control}
          className="input"
          value={value ?? mixed}
          disabled={disabled}
          onChange={(event) => onChange(event.target.value as T)}
        >
          {value === undefined && (
            <option value={mixed} disabled>
              Mixed
            </option>
          )}
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface CheckboxProps {
  readonly label: string;
  /** Undefined shows a dash, for several elements that differ. */
  readonly checked: boolean | undefined;
  onChange(checked: boolean): void;
}

export function Checkbox({ label, checked, onChange }: CheckboxProps): ReactElement {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked ?? false}
        ref={(input) => {
          if (input) input.indeterminate = checked === undefined;
        }}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}
