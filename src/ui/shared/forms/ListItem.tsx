import { ChevronDown, ChevronRight, X } from "lucide-react";
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import type { Id } from "../../../model/types.ts";
import { requestFocus, useFocusRequest } from "../state/focusRequest.ts";
import { IconButton } from "../widgets/Button.tsx";

interface ListItemProps {
  /** The element that the row stands for, if it is one. */
  readonly id?: Id;
  /** Such as "mode fast". */
  readonly title: string;
  /** The settings that unfold under the row. */
  readonly details?: ReactNode;
  readonly footer?: ReactNode;
  readonly children: ReactNode;
  onRemove?(): void;
}

/** One row of a list in the inspector. */
export function ListItem({
  id,
  title,
  details,
  footer,
  children,
  onRemove,
}: ListItemProps): ReactElement {
  const [open, setOpen] = useState(false);
  const row = useRef<HTMLFieldSetElement>(null);
  const wantsFocus = useFocusRequest((state) => id !== undefined && state.id === id);
  useEffect(() => {
    if (!wantsFocus) return;
    const find = (selector: string): HTMLInputElement | null | undefined =>
      row.current?.querySelector(selector);
    const input =
      find("[aria-invalid=true]") ??
      find(useFocusRequest.getState().field === "value" ? ".expression > .input" : ".input");
    input?.focus();
    input?.select();
    setOpen(true);
    requestFocus(undefined);
  }, [wantsFocus]);
  return (
    <fieldset ref={row} className="item" aria-label={title}>
      <div className="row">
        {children}
        {details && (
          <IconButton
            label="More settings"
            icon={open ? ChevronDown : ChevronRight}
            aria-expanded={open}
            onClick={() => setOpen(!open)}
          />
        )}
        <IconButton label="Remove" icon={X} disabled={!onRemove} onClick={onRemove} />
      </div>
      {footer}
      {open && details && <div className="item-details stack">{details}</div>}
    </fieldset>
  );
}
