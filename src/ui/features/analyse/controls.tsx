// Controls that the analysis views share.

import { X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Button } from "../../shared/widgets/Button.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { type Highlight, toggleHighlight, useIsHighlighted } from "./highlight.ts";
import type { Job, JobState } from "./jobs.ts";

interface HighlightButtonProps {
  readonly id: string;
  /** Called on a click only, because a list may be long. */
  highlight(): Omit<Highlight, "key">;
  readonly children: ReactNode;
}

/** A line that shows itself on the net when it is chosen. */
export function HighlightButton({ id, highlight, children }: HighlightButtonProps): ReactElement {
  return (
    <button
      type="button"
      className="choosable"
      aria-pressed={useIsHighlighted(id)}
      onClick={() => toggleHighlight({ key: id, ...highlight() })}
    >
      {children}
    </button>
  );
}

export function JobProgress<T>({ job }: { readonly job: Job<T> }): ReactElement {
  const progress = job.use((state) => state.progress);
  return (
    <div className="analyse-working">
      <progress aria-label="Progress of the analysis" max={1} value={progress?.fraction} />
      <span className="remark">{progress?.text ?? "Preparing"}</span>
      <Button icon={X} onClick={() => job.cancel()}>
        Cancel
      </Button>
    </div>
  );
}

export function JobFailure({ problems = [] }: Pick<JobState<unknown>, "problems">): ReactElement {
  return (
    <div role="alert">
      <ProblemList problems={problems} onPick={jumpTo} />
    </div>
  );
}
