import type { ReactElement } from "react";

interface Props {
  /** What is filtered, such as "the results". */
  readonly of: string;
  readonly value: string;
  onChange(value: string): void;
}

export function FilterInput({ of, value, onChange }: Props): ReactElement {
  return (
    <input
      className="input"
      type="search"
      aria-label={`Filter ${of}`}
      placeholder="Filter"
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
