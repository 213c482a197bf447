import { type LucideIcon, Network, Sigma } from "lucide-react";
import { Tabs } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { useEffect } from "react";
import { ADVICE } from "../../../analysis/markov/not-solvable.ts";
import { ExpressionField } from "../../shared/forms/ExpressionField.tsx";
import { useDraft } from "../../shared/state/document.ts";
import { useTopScope } from "../../shared/state/names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Checkbox } from "../../shared/widgets/Field.tsx";
import { EmptyState } from "../../shared/widgets/Section.tsx";
import { NumberField } from "../../shared/widgets/TextField.tsx";
import { BehaviourView } from "./BehaviourView.tsx";
import { JobFailure, JobProgress } from "./controls.tsx";
import { ExactSweepView } from "./ExactSweepView.tsx";
import { showHighlight } from "./highlight.ts";
import { behaviourJob, type Job, propertiesJob, solutionJob, useAnalysisOptions } from "./jobs.ts";
import { PropertiesView } from "./PropertiesView.tsx";
import { SimulateButton, SolutionView } from "./SolutionView.tsx";

/** A net is worked out unasked if it has no more elements than this, and if that takes no longer. */
const SMALL = { elements: 400, milliseconds: 4000 };

/** Keeps the answer of a small net up to date. */
function useUnasked<T>(job: Job<T>): void {
  const { status, stale } = job.use();
  const draft = useDraft();
  const isDue = status === "idle" || (stale && (status === "done" || status === "failed"));
  const size = isDue ? draft.all("arc").length + draft.all("place").length : 0;
  const isWanted = size > 0 && size <= SMALL.elements && draft.all("transition").length > 0;
  useEffect(() => {
    if (isWanted) void job.start(SMALL.milliseconds);
  }, [job, isWanted]);
}

export function AnalyseDrawer(): ReactElement {
  const { view, priorities, at, condition } = useAnalysisOptions();
  const scope = useTopScope();
  const respectPriorities = (
    <Checkbox
      label="Respect priorities"
      checked={priorities}
      onChange={(on) => useAnalysisOptions.setState({ priorities: on })}
    />
  );
  return (
    <Tabs.Root
      className="analyse"
      value={view}
      onValueChange={(next) => useAnalysisOptions.setState({ view: next as typeof view })}
    >
      <div className="analyse-bar">
        <Tabs.List className="analyse-tabs" aria-label="Analyses">
          <Tabs.Trigger value="reachability">Reachability</Tabs.Trigger>
          <Tabs.Trigger value="properties">Properties</Tabs.Trigger>
          <Tabs.Trigger value="solution">Exact solution</Tabs.Trigger>
        </Tabs.List>
        {view === "reachability" && (
          <JobControls job={behaviourJob} label="Explore">
            {respectPriorities}
          </JobControls>
        )}
        {view === "properties" && (
          <JobControls job={propertiesJob} label="Check">
            {respectPriorities}
          </JobControls>
        )}
        {view === "solution" && (
          <JobControls job={solutionJob} label="Solve">
            <NumberField
              label="At time"
              placeholder="long run"
              min={0}
              value={at}
              onCommit={(time) => useAnalysisOptions.setState({ at: time })}
            />
            <ExpressionField
              label="Time to"
              placeholder="#Up == 0"
              compact
              countsTokens
              scope={scope}
              value={condition}
              onCommit={(source) => useAnalysisOptions.setState({ condition: source.trim() })}
            />
          </JobControls>
        )}
      </div>
      <Tabs.Content value={view} className="analyse-body" tabIndex={-1}>
        {view === "reachability" && (
          <JobResult
            job={behaviourJob}
            icon={Network}
            emptyText="Explore the markings that the net can reach, to find its bounds and deadlocks."
          >
            {(behaviour) => <BehaviourView behaviour={behaviour} />}
          </JobResult>
        )}
        {view === "properties" && <PropertiesView />}
        {view === "solution" && (
          <JobResult
            job={solutionJob}
            icon={Sigma}
            emptyText="Solve the net exactly, and check a simulation against it."
            otherwise={<SimulateButton />}
          >
            {(answer) =>
              answer.sweeps ? (
                <ExactSweepView answer={answer} sweeps={answer.sweeps} />
              ) : (
                <SolutionView answer={answer} />
              )
            }
          </JobResult>
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}

interface JobControlsProps<T> {
  readonly job: Job<T>;
  readonly label: string;
  readonly children: ReactNode;
}

function JobControls<T>({ job, label, children }: JobControlsProps<T>): ReactElement {
  const { status, stale } = job.use();
  useUnasked(job);
  const start = (): void => {
    showHighlight(undefined);
    void job.start();
  };
  return (
    <>
      {children}
      {status === "working" ? (
        <JobProgress job={job} />
      ) : (
        <Button variant="primary" onClick={start}>
          {label}
        </Button>
      )}
      {stale && (status === "done" || status === "failed") && (
        <span className="analyse-stale">The net has changed since</span>
      )}
    </>
  );
}

interface JobResultProps<T> {
  readonly job: Job<T>;
  readonly icon: LucideIcon;
  readonly emptyText: string;
  /** Offered under a refusal. */
  readonly otherwise?: ReactNode;
  children(value: T): ReactElement;
}

function JobResult<T>({
  job,
  icon,
  emptyText,
  otherwise,
  children,
}: JobResultProps<T>): ReactElement | null {
  const { status, value, problems } = job.use();
  if (value) return children(value);
  if (status === "working") return null;
  if (!problems)
    return (
      <EmptyState icon={icon}>
        {status === "cancelled" ? "It was cancelled." : emptyText}
      </EmptyState>
    );
  return (
    <div className="stack padded">
      <JobFailure problems={problems} />
      {problems.some(({ message }) => message.endsWith(ADVICE)) && otherwise}
    </div>
  );
}
