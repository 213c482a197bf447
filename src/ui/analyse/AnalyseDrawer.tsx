import { type LucideIcon, Network, Sigma } from "lucide-react";
import { Tabs } from "radix-ui";
import type { ReactElement, ReactNode } from "react";
import { ADVICE } from "../../analysis/markov/refusal.ts";
import { Button } from "../widgets/Button.tsx";
import { Checkbox } from "../widgets/Field.tsx";
import { Empty } from "../widgets/Section.tsx";
import { NumberField } from "../widgets/TextField.tsx";
import { BehaviourView } from "./BehaviourView.tsx";
import { Failure, Working } from "./controls.tsx";
import { show } from "./highlight.ts";
import { behaviourJob, type Job, solutionJob, useChoices } from "./jobs.ts";
import { SimulateButton, SolutionView } from "./SolutionView.tsx";

export function AnalyseDrawer(): ReactElement {
  const { view, priorities, at } = useChoices();
  const isSolution = view === "solution";
  return (
    <Tabs.Root
      className="analyse"
      value={view}
      onValueChange={(next) => useChoices.setState({ view: next as typeof view })}
    >
      <div className="analyse-bar">
        <Tabs.List className="analyse-tabs" aria-label="Analyses">
          <Tabs.Trigger value="solution">Exact solution</Tabs.Trigger>
          <Tabs.Trigger value="reachability">Reachability</Tabs.Trigger>
        </Tabs.List>
        {isSolution ? (
          <Starter job={solutionJob} label="Solve">
            <NumberField
              label="At time"
              placeholder="steady state"
              min={0}
              value={at}
              onCommit={(time) => useChoices.setState({ at: time })}
            />
          </Starter>
        ) : (
          <Starter job={behaviourJob} label="Explore">
            <Checkbox
              label="Respect priorities"
              checked={priorities}
              onChange={(on) => useChoices.setState({ priorities: on })}
            />
          </Starter>
        )}
      </div>
      <Tabs.Content value={view} className="analyse-body" tabIndex={-1}>
        {isSolution ? (
          <Answer
            job={solutionJob}
            icon={Sigma}
            invitation="Solve the Markov chain of a net with exponential delays, and check a simulation against it."
            otherwise={<SimulateButton />}
          >
            {(solved) => <SolutionView {...solved} />}
          </Answer>
        ) : (
          <Answer
            job={behaviourJob}
            icon={Network}
            invitation="Explore the markings that the net can reach, to find its bounds and deadlocks."
          >
            {(behaviour) => <BehaviourView behaviour={behaviour} />}
          </Answer>
        )}
      </Tabs.Content>
    </Tabs.Root>
  );
}

interface StarterProps<T> {
  readonly job: Job<T>;
  readonly label: string;
  readonly children: ReactNode;
}

function Starter<T>({ job, label, children }: StarterProps<T>): ReactElement {
  const { status, stale } = job.use();
  const start = (): void => {
    show(undefined);
    void job.start();
  };
  return (
    <>
      {children}
      {status === "working" ? (
        <Working job={job} />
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

interface AnswerProps<T> {
  readonly job: Job<T>;
  readonly icon: LucideIcon;
  readonly invitation: string;
  /** Offered under a refusal. */
  readonly otherwise?: ReactNode;
  children(value: T): ReactElement;
}

function Answer<T>({
  job,
  icon,
  invitation,
  otherwise,
  children,
}: AnswerProps<T>): ReactElement | null {
  const { status, value, problems } = job.use();
  if (value) return children(value);
  if (status === "working") return null;
  if (!problems)
    return <Empty icon={icon}>{status === "cancelled" ? "It was cancelled." : invitation}</Empty>;
  return (
    <div className="stack padded">
      <Failure problems={problems} />
      {problems.some(({ message }) => message.endsWith(ADVICE)) && otherwise}
    </div>
  );
}
