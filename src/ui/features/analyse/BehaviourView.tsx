import { Play } from "lucide-react";
import type { ReactElement } from "react";
import {
  type Behaviour,
  type Firing,
  MOST_DRAWN,
  type Verdicts,
} from "../../../analysis/space/behaviour.ts";
import { names } from "../../../exact/analysis-report.ts";
import { deadlockText, extentText, unboundedText } from "../../../exact/sentences.ts";
import { listNames } from "../../../model/flat/list-names.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { counted } from "../../shared/widgets/format.ts";
import { playSequence } from "../play/startFrom.ts";
import { BoundList } from "./BoundList.tsx";
import { HighlightButton } from "./controls.tsx";
import type { Mark } from "./highlight.ts";
import { MarkingGraph } from "./MarkingGraph.tsx";

const MOST_NUMBERED = 30;

function numbered(sequence: readonly Firing[]): Mark[] {
  return sequence.map(({ transition }, at) => ({
    path: transition,
    tag: sequence.length > MOST_NUMBERED ? undefined : `${at + 1}`,
  }));
}

export function BehaviourView({ behaviour }: { readonly behaviour: Behaviour }): ReactElement {
  const { verdicts, unbounded, deadlocks, graph, priorities } = behaviour;
  return (
    <div className="analyse-split">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="stack padded" tabIndex={0}>
        <Answers behaviour={behaviour} />
        <p role="status" aria-label="The state space">
          {extentText(behaviour)}{" "}
          <span className="remark">
            {priorities ? "Time is" : "Time and priorities are"} ignored.
          </span>
        </p>
        <div className="choices">
          {unbounded && (
            <HighlightButton
              id="pump"
              highlight={() => ({
                caption: unboundedText(unbounded),
                marks: [
                  ...numbered(unbounded.cycle),
                  ...unbounded.places.map(({ place, tokens }) => ({
                    path: place,
                    tag: `+${tokens}`,
                    series: 5,
                  })),
                ],
              })}
            >
              {unboundedText(unbounded)}
            </HighlightButton>
          )}
          {deadlocks.map((deadlock) => {
            const id = JSON.stringify(deadlock.marking);
            return (
              <div key={id} className="row">
                <HighlightButton
                  id={id}
                  highlight={() => ({
                    caption: "Deadlock",
                    marks: numbered(deadlock.sequence),
                    marking: deadlock.marking,
                  })}
                >
                  {deadlockText(deadlock)}
                </HighlightButton>
                <IconButton
                  label="Replay in the token game"
                  icon={Play}
                  onClick={() => playSequence(deadlock.sequence)}
                />
              </div>
            );
          })}
          <Transitions title="Never fire" list={verdicts?.dead} />
          <Transitions title="May stop firing for good" list={verdicts?.notLive} />
        </div>
        {verdicts && graph && <Bounds verdicts={verdicts} />}
      </div>
      {graph ? (
        <MarkingGraph graph={graph} />
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
        <div className="stack padded" tabIndex={0}>
          {verdicts && <Bounds verdicts={verdicts} />}
          <p className="remark">The graph is drawn for up to {MOST_DRAWN} markings.</p>
        </div>
      )}
    </div>
  );
}

/** The usual questions, in plain words. */
function Answers({
  behaviour: { verdicts, unbounded, deadMarkings },
}: {
  readonly behaviour: Behaviour;
}): ReactElement {
  const most = verdicts?.bounds.reduce((bound, { tokens }) => Math.max(bound, tokens), 0) ?? 0;
  const answers: [question: string, isGood: boolean | undefined, answer: string][] = [
    deadMarkings
      ? ["Can it deadlock?", false, `Yes: ${counted(deadMarkings, "deadlock")}`]
      : ["Can it deadlock?", verdicts && true, "No deadlock"],
    unbounded
      ? ["Is it bounded?", false, "Not bounded"]
      : ["Is it bounded?", verdicts && true, `Bounded by ${counted(most, "token")}`],
    ["Is it live?", deadMarkings ? false : verdicts?.live, verdicts?.live ? "Live" : "Not live"],
    [
      "Can it always start over?",
      verdicts?.reversible,
      verdicts?.reversible ? "Reversible" : "Not reversible",
    ],
  ];
  return (
    <ul className="answers" aria-label="Verdicts">
      {answers.map(([question, isGood, answer]) => (
        <li key={question}>
          {question}{" "}
          <strong className={isGood === undefined ? undefined : isGood ? "good" : "bad"}>
            {isGood === undefined ? "Not known" : answer}
          </strong>
        </li>
      ))}
    </ul>
  );
}

function Bounds({ verdicts }: { readonly verdicts: Verdicts }): ReactElement {
  const bounds = verdicts.bounds.map(({ name, place, tokens }) => ({
    name,
    path: place,
    bound: tokens,
  }));
  return <BoundList title="Bounds reached" bounds={bounds} />;
}

function Transitions({
  title,
  list,
}: {
  readonly title: string;
  readonly list?: Verdicts["dead"];
}): ReactElement | null {
  if (!list?.length) return null;
  return (
    <HighlightButton
      id={title}
      highlight={() => ({
        caption: title,
        marks: list.map(({ transition }) => ({ path: transition, series: 5 })),
      })}
    >
      <span className="remark">{title}:</span> {listNames(names(list), 8)}
    </HighlightButton>
  );
}
