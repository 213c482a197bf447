import { ChevronRight, type LucideIcon } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";

interface SectionProps {
  readonly title: string;
  /** Starts closed, until the user opens a section of this title. */
  readonly folded?: boolean;
  /** Opens it, whatever the user chose. */
  readonly needed?: boolean;
  /** A few words on what is inside, at the right of the title. */
  readonly summary?: string;
  readonly children: ReactNode;
}

/** Outlives the sections, so that they stay as the user left them when the selection changes. */
const openByTitle = new Map<string, boolean>();

export function Section({ title, folded, needed, summary, children }: SectionProps): ReactElement {
  const [open, setOpen] = useState(openByTitle.get(title) ?? !folded);
  const [wasFolded, setWasFolded] = useState(folded);
  if (folded !== wasFolded) {
    // It unfolds when it gains something to show, but never folds under the user's hands.
    setWasFolded(folded);
    if (!folded) setOpen(true);
  }
  if (needed && !open) setOpen(true);
  return (
    <details
      className="section"
      open={open}
      onToggle={({ currentTarget }) => {
        if (currentTarget.open === open) return;
        openByTitle.set(title, currentTarget.open);
        setOpen(currentTarget.open);
      }}
    >
      <summary>
        <ChevronRight className="section-arrow" aria-hidden />
        <span className="section-title">{title}</span>
        {summary && <span className="section-summary">{summary}</span>}
      </summary>
      {open && <div className="stack">{children}</div>}
    </details>
  );
}

/** What an empty panel says: what it is for and what to do next. */
export function EmptyState({
  icon: Icon,
  children,
}: {
  readonly icon?: LucideIcon;
  readonly children: ReactNode;
}): ReactElement {
  return (
    <div className="empty">
      {Icon && <Icon aria-hidden />}
      <div>{children}</div>
    </div>
  );
}
