import { type ReactElement, type ReactNode, useState } from "react";
import { Button } from "./Button.tsx";

/** The first few of a list that may be very long, and the button that shows more of it. */
export function usePaged<T>(
  items: readonly T[],
  noun: string,
  step = 40,
  needed = -1,
): [readonly T[], ReactNode] {
  const [limit, setLimit] = useState(step);
  if (needed >= limit) setLimit(needed + 1);
  const hidden = items.length - limit;
  const more = hidden > 0 && (
    <Button variant="quiet" onClick={() => setLimit(limit * 3)}>
      Show more {noun} ({hidden.toLocaleString("en")})
    </Button>
  );
  return [items.slice(0, limit), more];
}

interface PagedProps<T> {
  readonly items: readonly T[];
  /** In the plural. */
  readonly noun: string;
  /** How many are shown at first. */
  readonly first?: number;
  /** The position of an item that must be among those shown. */
  readonly needed?: number;
  readonly children: (item: T, index: number) => ReactNode;
}

export function Paged<T>({ items, noun, first, needed, children }: PagedProps<T>): ReactElement {
  const [shown, more] = usePaged(items, noun, first, needed);
  return (
    <>
      {shown.map(children)}
      {more}
    </>
  );
}
