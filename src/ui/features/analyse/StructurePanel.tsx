import { Waypoints } from "lucide-react";
import { type ReactElement, useEffect } from "react";
import { familiesOf } from "../../../analysis/structure/families.ts";
import type { Invariant, Part, Structure } from "../../../analysis/structure/structure.ts";
import { names } from "../../../exact/analysis-report.ts";
import { consistencyText, coverageText, cycleText } from "../../../exact/sentences.ts";
import { listNames } from "../../../model/flat/list-names.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { briefNumber, counted } from "../../shared/widgets/format.ts";
import { Paged } from "../../shared/widgets/Paged.tsx";
import { EmptyState, Section } from "../../shared/widgets/Section.tsx";
import { BoundList } from "./BoundList.tsx";
import { HighlightButton, JobFailure, JobProgress } from "./controls.tsx";
import { structureJob } from "./jobs.ts";
import { RelationsSection } from "./RelationsSection.tsx";

/** Edits come in bursts, so the analysis waits for a pause. */
const MILLISECONDS_AFTER_EDIT = 250;
const SERIES = 7;

export function StructurePanel(): ReactElement {
  const { status, value, problems, stale } = structureJob.use();
  useEffect(() => {
    if (status !== "idle" && !stale) return;
    const timer = setTimeout(
      () => structureJob.start(),
      status === "idle" ? 0 : MILLISECONDS_AFTER_EDIT,
    );
    return () => clearTimeout(timer);
  }, [status, stale]);
  if (value) return <Findings structure={value} />;
  if (status === "cancelled") {
    return (
      <EmptyState icon={Waypoints}>
        <p>The analysis was cancelled.</p>
        <Button onClick={() => structureJob.start()}>Analyse again</Button>
      </EmptyState>
    );
  }
  return (
    <div className="padded">
      {problems ? <JobFailure problems={problems} /> : <JobProgress job={structureJob} />}
    </div>
  );
}

function Findings({ structure }: { readonly structure: Structure }): ReactElement {
  const { counts, classes, bounds, regions, cycle } = structure;
  const regionMarks = (index: number): (Part & { series: number })[] =>
    [...regions[index].places, ...regions[index].transitions].map((part) => ({
      ...part,
      series: 1 + (index % SERIES),
    }));
  return (
    <>
      <div className="padded net-class">
        <strong>Class: {classes.join(", ")}</strong>
        <span className="remark">
          {counted(counts.places, "place")}, {counted(counts.transitions, "transition")},{" "}
          {counted(counts.arcs, "arc")}
        </span>
      </div>
      <RelationsSection />
      {cycle && (
        <Section title="Critical cycle" summary={briefNumber(cycle.time)}>
          <HighlightButton
            id="cycle"
            highlight={() => ({
              caption: `Cycle time ${briefNumber(cycle.time)}`,
              marks: cycle.nodes,
              arcs: "between",
            })}
          >
            {cycleText(cycle)}
          </HighlightButton>
        </Section>
      )}
      <Semiflows
        title="P-semiflows"
        flows={structure.pSemiflows}
        uncovered={structure.uncoveredPlaces}
        verdict={coverageText(structure)}
      />
      <Semiflows
        title="T-semiflows"
        flows={structure.tSemiflows}
        uncovered={structure.uncoveredTransitions}
        verdict={consistencyText(structure)}
      />
      <Section title="Place bounds" folded>
        <BoundList title="Structural bounds" bounds={bounds} />
      </Section>
      <Section title="Minimum regions" summary={regions.length.toLocaleString("en")} folded>
        <div className="choices">
          <HighlightButton
            id="regions"
            highlight={() => ({
              caption: counted(regions.length, "minimum region"),
              marks: regions.flatMap((_, index) =>
                regionMarks(index).map((mark) => ({ ...mark, tag: `R${index + 1}` })),
              ),
            })}
          >
            All regions
          </HighlightButton>
          <Paged items={regions} noun="regions">
            {({ places, transitions }, index) => (
              <HighlightButton
                key={index}
                id={`region ${index}`}
                highlight={() => ({
                  caption: `Region R${index + 1}`,
                  marks: regionMarks(index),
                  arcs: "between",
                })}
              >
                <span className="remark">R{index + 1}</span>{" "}
                {listNames(names([...places, ...transitions]), 12)}
              </HighlightButton>
            )}
          </Paged>
        </div>
      </Section>
    </>
  );
}

interface SemiflowsProps {
  readonly title: string;
  readonly flows: readonly Invariant[] | null;
  readonly uncovered: readonly Part[];
  readonly verdict: string;
}

function Semiflows({ title, flows, uncovered, verdict }: SemiflowsProps): ReactElement {
  return (
    <Section title={title} summary={flows?.length.toLocaleString("en") ?? "too many"}>
      <div className="choices">
        <Paged items={familiesOf(flows ?? [])} noun={title}>
          {({ text, members }, index) =>
            members.length === 1 ? (
              <Semiflow key={index} id={`${title} ${index}`} flow={members[0]} />
            ) : (
              <details key={index} className="family">
                <summary>
                  {text}{" "}
                  <span className="remark">in {members.length.toLocaleString("en")} ways</span>
                </summary>
                <div className="choices">
                  <Paged items={members} noun={title}>
                    {(flow, at) => <Semiflow key={at} id={`${title} ${index} ${at}`} flow={flow} />}
                  </Paged>
                </div>
              </details>
            )
          }
        </Paged>
        {uncovered.length > 0 && (
          <HighlightButton
            id={`outside ${title}`}
            highlight={() => ({
              caption: `Outside all ${title}`,
              marks: uncovered.map(({ path }) => ({ path, series: 5 })),
            })}
          >
            <span className="remark">{verdict}</span>
          </HighlightButton>
        )}
      </div>
      {uncovered.length === 0 && <p className="remark">{verdict}</p>}
    </Section>
  );
}

function Semiflow({
  id,
  flow: { text, terms },
}: {
  readonly id: string;
  readonly flow: Invariant;
}): ReactElement {
  return (
    <HighlightButton
      id={id}
      highlight={() => ({
        caption: text,
        marks: terms.map(({ path, weight }) => ({
          path,
          tag: weight > 1 ? `×${weight}` : undefined,
        })),
        arcs: "around",
      })}
    >
      {text.length > 400 ? `${text.slice(0, 360)} … ${text.slice(-30)}` : text}
    </HighlightButton>
  );
}
