import { FastForward, Play } from "lucide-react";
import type { ReactElement } from "react";
import { describeRun } from "../../../experiment/results/describe.ts";
import { formatNumber } from "../../../stats/format.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Select } from "../../shared/widgets/Field.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { continueRun, extendRun, whereText } from "../run/actions.ts";
import { usePreflight } from "../run/preflight.ts";
import { isUnderWay, type RunState, showRun, usePastRuns, useRun } from "../run/store.ts";

function titleOf({ number, outline, stale }: RunState): string {
  return `No. ${number}: ${outline?.settings.method ?? "failed"}${stale ? " (stale)" : ""}`;
}

/** How the results came about, and the doubts about them. */
function sentencesOf({ results, isWelch }: RunState): {
  sentences: string[];
  notes: readonly string[];
} {
  if (!results || isWelch) return { sentences: [], notes: [] };
  if (!results.sweep)
    return {
      sentences: describeRun(results, results.experiment).filter(
        (sentence) => !results.notes?.includes(sentence),
      ),
      notes: results.notes ?? [],
    };
  const notes = results.sweep.flatMap(({ parameters, notes = [], deadlock }) => {
    const where = Object.entries(parameters)
      .map(([name, value]) => `${name} = ${formatNumber(value, 6)}`)
      .join(", ");
    return [...(deadlock ? ["The net deadlocks."] : []), ...notes].map(
      (note) => `${where}: ${note}`,
    );
  });
  const swept = `Swept ${counted(results.sweep.length, "point")}, all with the same random numbers.`;
  return { sentences: [swept], notes: notes.slice(0, 10) };
}

/** What the run came to, how to go on with it, and the runs before it. */
export function RunSummary(): ReactElement | null {
  const status = useRun((state) => state.status);
  const { runs, compared } = usePastRuns();
  const checkpoint = usePreflight((preflight) => preflight.checkpoint);
  const progress = checkpoint?.progress;
  useRun((state) => state.stale);
  useRun((state) => state.number);
  const run = useRun.getState();
  const { sentences, notes } = sentencesOf(run);
  const isLatest = runs.every(({ number }) => number < run.number) && !run.stale && !run.isWelch;
  const canExtend =
    progress === 1 && isLatest && run.results !== undefined && run.results.run.ended !== "deadlock";
  if (
    isUnderWay(status) ||
    (sentences.length === 0 && runs.length === 0 && !(Number(progress) < 1))
  )
    return null;
  const options = (of: readonly RunState[]): { value: string; label: string }[] =>
    of.map((each) => ({ value: String(each.number), label: titleOf(each) }));
  return (
    <section className="stack padded summary" aria-label="Summary">
      {sentences.map((sentence) => (
        <p key={sentence}>{sentence}</p>
      ))}
      {notes.map((note) => (
        <p key={note} className="run-note">
          {note}
        </p>
      ))}
      {checkpoint && checkpoint.progress < 1 && (
        <Button icon={Play} onClick={() => continueRun()}>
          Continue from {whereText(checkpoint)}
        </Button>
      )}
      {canExtend && (
        <Button icon={FastForward} onClick={extendRun}>
          Extend to twice the length
        </Button>
      )}
      {runs.length > 0 && (
        <>
          <Select
            label="Showing"
            value={String(run.number)}
            options={options([...runs, run].sort((a, b) => a.number - b.number))}
            onChange={(number) =>
              showRun(runs.find((each) => String(each.number) === number) ?? run)
            }
          />
          <Select
            label="Compare with"
            value={String(compared ?? "")}
            options={[{ value: "", label: "Nothing" }, ...options(runs)]}
            onChange={(number) =>
              usePastRuns.setState({ compared: number ? Number(number) : undefined })
            }
          />
        </>
      )}
    </section>
  );
}
