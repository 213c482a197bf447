import { SkipForward } from "lucide-react";
import type { ReactElement } from "react";
import { CONDITION_TARGETS } from "../../../experiment/settings/settings.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { skipResult } from "../run/actions.ts";
import { isUnderWay, useRun } from "../run/store.ts";

/** A run that ends sooner would only flash it. */
const QUIET_SECONDS = 0.5;
const TARGET_LABELS = new Map<string, string>([
  [CONDITION_TARGETS.probability, "The condition's probability"],
  [CONDITION_TARGETS.meanTime, "The time to the condition"],
]);

/** Which result holds the run up. It keeps its room once it is shown, so that the panel does not jump. */
export function WaitingFor(): ReactElement | null {
  const { status, history, skipped } = useRun();
  const { waitingFor, run } = history.at(-1) ?? {};
  const isQuiet = status === "running" && Number(run?.seconds) < QUIET_SECONDS;
  if (!isUnderWay(status) || isQuiet || !history.some((update) => update.waitingFor)) return null;
  const wait = waitingFor && !skipped.includes(waitingFor.name) ? waitingFor : undefined;
  const name = wait && (TARGET_LABELS.get(wait.name) ?? wait.name);
  return (
    <section className="padded waiting-for" aria-label="What the run waits for">
      <p title={wait && `${name} ${wait.why}`}>
        {wait ? (
          <>
            <strong>{name}</strong> {wait.why}
          </>
        ) : (
          "Confirming the precision"
        )}
      </p>
      {wait && (
        <Button
          icon={SkipForward}
          aria-label={`Stop waiting for ${name}`}
          title="End the run when all other results are precise"
          onClick={() => skipResult(wait.name)}
        >
          Stop waiting
        </Button>
      )}
    </section>
  );
}
