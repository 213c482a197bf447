import { Check, Play, TriangleAlert } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { boundText, exactText } from "../../../exact/digits.ts";
import { chainText } from "../../../exact/sentences.ts";
import type { Solved } from "../../../exact/solve.ts";
import { estimateText, formatNumber } from "../../../stats/format.ts";
import { SweepsForm } from "../../shared/forms/SweepsForm.tsx";
import { useExperiment } from "../../shared/state/experimentSettings.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { FilterInput } from "../../shared/widgets/FilterInput.tsx";
import { usePaged } from "../../shared/widgets/Paged.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { startRun } from "../run/actions.ts";
import { isUnderWay, useRun } from "../run/store.ts";
import { type Comparison, compare, isCovered } from "./compareWithSimulation.ts";
import { ExactChart, ExactExportMenu } from "./exactOutput.tsx";
import { type Answer, solutionJob } from "./jobs.ts";

export function SimulateButton({ stays = false }: { readonly stays?: boolean }): ReactElement {
  const isBusy = useRun(({ status }) => isUnderWay(status));
  const start = (): void => {
    const layout = useLayout.getState();
    void startRun();
    if (stays) useLayout.setState(layout);
  };
  return (
    <Button icon={Play} disabled={isBusy} onClick={start}>
      {isBusy ? "Simulating…" : stays ? "Simulate to compare" : "Simulate"}
    </Button>
  );
}

export function SolutionView({ answer }: { readonly answer: Answer }): ReactElement | null {
  return answer.solved ? <Values answer={answer} {...answer.solved} /> : null;
}

function Values({ answer, results, warnings }: Solved & { readonly answer: Answer }): ReactElement {
  const { sweeps = [] } = useExperiment();
  const isComparable = !solutionJob.use((state) => state.stale) && results.at === undefined;
  const simulated = useRun((state) => (isComparable && !state.stale ? state.results : undefined));
  const failure = useRun((state) =>
    state.status === "failed" && !state.stale ? state.problems : undefined,
  );
  const [filter, setFilter] = useState("");
  const all = useMemo(() => compare(results, simulated), [results, simulated]);
  const words = filter.toLowerCase().split(/\s+/);
  const matching = all.filter(({ name, detail, quantity }) =>
    words.every((word) => `${name} ${detail} ${quantity}`.toLowerCase().includes(word)),
  );
  const [shown, more] = usePaged(matching, "values", 200);
  const verdicts = all.map(isCovered).filter((verdict) => verdict !== undefined);
  return (
    <div className={results.transient ? "analyse-split with-chart" : "analyse-split"}>
      <div className="stack padded">
        <p role="status" aria-label="The Markov chain">
          {chainText(results)}
        </p>
        <div className="row">
          <FilterInput of="the exact values" value={filter} onChange={setFilter} />
          <ExactExportMenu answer={answer} />
        </div>
        {simulated && verdicts.length === 0 && (
          <p className="remark">The simulation has no intervals to compare with.</p>
        )}
        {simulated && verdicts.length > 0 && (
          <p className="remark">
            {verdicts.filter(Boolean).length} of {verdicts.length} simulated intervals hold the
            exact value. At a confidence of {formatNumber(100 * simulated.experiment.confidence)}%,
            a few may miss by chance.
          </p>
        )}
        {isComparable && !simulated && <SimulateButton stays />}
        {(failure || warnings.length > 0) && (
          <ProblemList problems={[...(failure ?? []), ...warnings]} onPick={jumpTo} />
        )}
        <SweepsForm sweeps={sweeps} />
      </div>
      <div>
        <table className="exact" aria-label="Exact values">
          <thead>
            <tr>
              <th scope="col">Name</th>
              <th scope="col">Quantity</th>
              <th scope="col">Exact</th>
              {simulated && <th scope="col">Simulated</th>}
            </tr>
          </thead>
          <tbody>
            {shown.map((line) => (
              <tr key={line.key}>
                <th scope="row" title={line.name}>
                  {line.name} <small>{line.detail}</small>
                </th>
                <td>{line.quantity}</td>
                <td title={`Estimated error ${boundText(line.exact.error)}`}>
                  {exactText(line.exact)}
                </td>
                {simulated && <Simulated line={line} />}
              </tr>
            ))}
          </tbody>
        </table>
        {more}
      </div>
      {results.transient && <ExactChart answer={answer} />}
    </div>
  );
}

function Simulated({ line }: { readonly line: Comparison }): ReactElement {
  const covered = isCovered(line);
  return (
    <td>
      {line.simulated ? estimateText(line.simulated.mean, line.simulated.halfWidth) : "–"}
      {covered === true && <Check role="img" aria-label="holds the exact value" />}
      {covered === false && (
        <TriangleAlert className="misses" role="img" aria-label="misses the exact value" />
      )}
    </td>
  );
}
