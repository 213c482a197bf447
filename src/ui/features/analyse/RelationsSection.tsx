import { type ReactElement, useEffect, useState } from "react";
import type { Relation } from "../../../analysis/structure/relations.ts";
import { names } from "../../../exact/analysis-report.ts";
import { listNames } from "../../../model/flat/list-names.ts";
import { currentPrefix, useView } from "../../shared/state/view.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import type { Related } from "./analyser.worker.ts";
import { HighlightButton } from "./controls.tsx";
import { type Highlight, type Mark, showHighlight, useHighlight } from "./highlight.ts";
import { structureJob } from "./jobs.ts";

/** Relations with a tag are shown together as soon as a transition is selected. */
const RELATION_STYLES: Readonly<Record<Relation, { label: string; series: number; tag?: string }>> =
  {
    conflict: { label: "Structural conflict", series: 5, tag: "conflict" },
    enables: { label: "May enable", series: 3, tag: "effect" },
    enabledBy: { label: "May be enabled by", series: 1, tag: "cause" },
    exclusive: { label: "Mutual exclusion", series: 4, tag: "exclusive" },
    concurrent: { label: "Concurrent", series: 8 },
    conflictSet: { label: "Extended conflict set", series: 2 },
  };
const KEY = "relations";

function marksOf({ relation, parts }: Related["others"][number]): Mark[] {
  const { series, tag } = RELATION_STYLES[relation];
  return parts.map(({ path }) => ({ path, series, tag }));
}

function overview({ subject, others }: Related): Highlight {
  const marks = others
    .filter(({ relation }) => RELATION_STYLES[relation].tag)
    .reverse()
    .flatMap(marksOf);
  return { key: KEY, caption: `Relations of ${subject.name}`, marks };
}

export function RelationsSection(): ReactElement {
  const path = useView(({ selection }) =>
    selection.size === 1 ? currentPrefix() + [...selection][0] : undefined,
  );
  const [related, setRelated] = useState<Related>();
  useEffect(() => {
    if (path === undefined) return;
    let isCurrent = true;
    const onAnswer = (answer: Related | undefined): void => {
      if (!isCurrent || !answer) return;
      setRelated(answer);
      showHighlight(overview(answer));
    };
    // The call fails only if a newer analysis has ended this one's worker.
    structureJob.client
      ?.call<Related | undefined>((analyser) => analyser.related(path))
      .then(onAnswer, () => undefined);
    return () => {
      isCurrent = false;
      setRelated(undefined);
      if (useHighlight.getState().shown?.key.startsWith(KEY)) showHighlight(undefined);
    };
  }, [path]);

  return (
    <Section title="Relations" summary={related?.subject.name}>
      {related ? (
        <div className="choices">
          {related.others.map((each) => {
            const { label, series } = RELATION_STYLES[each.relation];
            return (
              <HighlightButton
                key={each.relation}
                id={`${KEY} ${each.relation}`}
                highlight={() => ({
                  caption: `${related.subject.name}: ${label.toLowerCase()}`,
                  marks: marksOf(each),
                })}
              >
                <i className="relation-dot" style={{ background: `var(--series-${series})` }} />
                <span className="remark">{label}:</span> {listNames(names(each.parts), 8) || "none"}
              </HighlightButton>
            );
          })}
        </div>
      ) : (
        <p className="remark">
          Select a transition to see its conflicts, causes and exclusions on the net.
        </p>
      )}
    </Section>
  );
}
