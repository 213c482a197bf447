import type { ReactElement } from "react";
import type { NodeStatistics } from "../../../game/node-statistics.ts";
import { briefNumber } from "../../shared/widgets/format.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import { useGame } from "./store.ts";

const LABELS: Record<keyof NodeStatistics, string> = {
  tokens: "Tokens now",
  firings: "Firings",
  meanTokens: "Mean tokens",
  throughput: "Throughput",
  meanResidence: "Mean residence",
  utilisation: "Utilisation",
};

/** In the inspector, while a game is under way. */
export function NodeStatisticsSection(): ReactElement | null {
  const figures = useGame((state) => state.gameFrame?.statistics);
  if (!figures) return null;
  return (
    <Section title="In this game">
      <dl className="game-figures" aria-label="Statistics so far">
        {Object.entries(LABELS).map(([key, label]) => {
          const value = figures[key as keyof NodeStatistics];
          return (
            value !== undefined && (
              <div key={key}>
                <dt>{label}</dt>
                <dd>{briefNumber(value)}</dd>
              </div>
            )
          );
        })}
      </dl>
    </Section>
  );
}
