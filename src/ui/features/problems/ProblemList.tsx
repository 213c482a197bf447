import { CircleAlert, CircleCheck, TriangleAlert, Wrench } from "lucide-react";
import type { ReactElement } from "react";
import { quickFixOf } from "../../../model/edits/quick-fixes.ts";
import type { Problem } from "../../../model/problem.ts";
import type { Id } from "../../../model/types.ts";
import { edit, useDraft } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { usePaged } from "../../shared/widgets/Paged.tsx";
import { EmptyState } from "../../shared/widgets/Section.tsx";
import { useProblems } from "./checker.ts";
import { jumpTo } from "./jumpTo.ts";
import "./problems.css";

interface ProblemListProps {
  readonly problems: readonly Problem[];
  /** Makes the problems that name an element clickable. */
  onPick?(element: Id): void;
}

export function ProblemList({ problems, onPick }: ProblemListProps): ReactElement {
  const [shown, more] = usePaged(problems, "problems", 100);
  const distinct = new Map(
    shown.map((problem) => [`${problem.element}/${problem.message}`, problem]),
  );
  return (
    <>
      <ul className="problems" aria-label="Problems">
        {[...distinct].map(([key, problem]) => {
          const { severity, message, element } = problem;
          const Icon = severity === "error" ? CircleAlert : TriangleAlert;
          const content = (
            <>
              <Icon role="img" aria-label={severity} />
              <span className="grow">{message}</span>
            </>
          );
          return (
            <li key={key} className={severity}>
              {onPick && element ? (
                <a
                  className="problem"
                  href={`#${element}`}
                  onClick={(event) => {
                    event.preventDefault();
                    onPick(element);
                  }}
                >
                  {content}
                </a>
              ) : (
                <div className="problem">{content}</div>
              )}
              {problem.fix && <FixButton problem={problem} />}
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}

function FixButton({ problem }: { readonly problem: Problem }): ReactElement | null {
  const draft = useDraft();
  const label = quickFixOf(draft, problem)?.label;
  const mend = (): void => {
    const change = quickFixOf(draft, problem)?.change;
    if (!change || !label) return;
    edit(label, change);
    if (problem.fix?.kind === "add parameter") jumpTo(change.put?.[0].id ?? "", "value");
  };
  return label ? (
    <Button className="quick-fix" icon={Wrench} onClick={mend}>
      {label}
    </Button>
  ) : null;
}

export function ProblemsPanel(): ReactElement {
  const { problems, errors, warnings, current } = useProblems();
  if (problems.length === 0) {
    return current ? (
      <EmptyState icon={CircleCheck}>No problems found. The net is checked as you edit.</EmptyState>
    ) : (
      <EmptyState>Checking the net…</EmptyState>
    );
  }
  const unlisted = errors + warnings - problems.length;
  return (
    <div className="stack padded" aria-busy={!current}>
      <p className="remark">
        {[errors && counted(errors, "error"), warnings && counted(warnings, "warning")]
          .filter(Boolean)
          .join(" and ")}
        . {errors > 0 && "Errors stop a simulation."}
      </p>
      <ProblemList problems={problems} onPick={jumpTo} />
      {unlisted > 0 && (
        <p className="remark">
          Another {unlisted.toLocaleString("en")} will show as these are mended.
        </p>
      )}
    </div>
  );
}

export function ProblemsBadge(): ReactElement | null {
  const { errors, warnings } = useProblems();
  const total = errors + warnings;
  if (total === 0) return null;
  return <span className={errors > 0 ? "badge error" : "badge"}>{total > 99 ? "99+" : total}</span>;
}

/** The problems of one element, at the foot of the inspector. */
export function ElementProblems({ id }: { readonly id: Id }): ReactElement | null {
  const problems = useProblems((state) => state.problems).filter(({ element }) => element === id);
  if (problems.length === 0) return null;
  return (
    <div className="element-problems">
      <ProblemList problems={problems} />
    </div>
  );
}
