import { type ReactElement, useMemo, useState } from "react";
import { sweepPoints } from "../../../experiment/settings/sweeps.ts";
import type { Sweep } from "../../../model/types.ts";
import { SweepsForm } from "../../shared/forms/SweepsForm.tsx";
import { useExperiment } from "../../shared/state/experimentSettings.ts";
import { FilterInput } from "../../shared/widgets/FilterInput.tsx";
import { jumpTo } from "../problems/jumpTo.ts";
import { ProblemList } from "../problems/ProblemList.tsx";
import { type Cell, mainCells } from "../results/columns.ts";
import { SweepTable } from "../results/SweepTable.tsx";
import { totalled } from "../results/totals.ts";
import { ExactChart, ExactExportMenu } from "./exactOutput.tsx";
import type { Answer } from "./jobs.ts";

export function ExactSweepView({
  answer,
  sweeps,
}: {
  readonly answer: Answer;
  readonly sweeps: readonly Sweep[];
}): ReactElement {
  const { conclusions, solved } = answer;
  const points = useMemo(() => sweepPoints({ sweeps }), [sweeps]);
  const { sweeps: wanted = [] } = useExperiment();
  const [filter, setFilter] = useState("");
  const [chosen, setCharted] = useState<Cell>();
  const { rows } = totalled(conclusions[0]);
  const charted = chosen && rows[chosen.row] ? chosen : mainCells(rows)[0];
  return (
    <div className="analyse-split with-chart">
      <div className="stack padded">
        <div className="row">
          <FilterInput of="the exact values" value={filter} onChange={setFilter} />
          <ExactExportMenu answer={answer} />
        </div>
        {solved && solved.warnings.length > 0 && (
          <ProblemList problems={solved.warnings} onPick={jumpTo} />
        )}
        <SweepsForm sweeps={wanted} />
      </div>
      <SweepTable {...{ points, conclusions, rows, filter, charted }} onChart={setCharted} />
      <ExactChart answer={answer} cell={charted} />
    </div>
  );
}
