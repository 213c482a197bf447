import { FastForward, Pin, RotateCcw } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { Tint } from "../../../game/controller.ts";
import { withInitialMarking } from "../../../model/edits/marking.ts";
import { listNames } from "../../../model/flat/list-names.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Checkbox, Select } from "../../shared/widgets/Field.tsx";
import { notify } from "../../shared/widgets/notices.ts";
import { Section } from "../../shared/widgets/Section.tsx";
import { NumberField } from "../../shared/widgets/TextField.tsx";
import { Breakpoints } from "./Breakpoints.tsx";
import { ProtocolChoice } from "./ProtocolChoice.tsx";
import { fastForward } from "./playback.ts";
import { callGameWorker, restart } from "./session.ts";
import { positionOf, useGame, useGameSettings } from "./store.ts";

const TINTS: readonly { value: Tint | ""; label: string }[] = [
  { value: "", label: "Nothing" },
  { value: "utilisation", label: "Utilisation" },
  { value: "meanTokens", label: "Mean tokens" },
  { value: "throughput", label: "Throughput" },
];

async function keepMarking(): Promise<void> {
  const markings = await callGameWorker((api) => api.markings());
  if (!markings) return;
  const { change, unequal } = withInitialMarking(
    currentDraft(),
    markings.present.tokens,
    markings.initial,
  );
  const { unknown } = markings.present;
  if (unequal.length > 0) {
    const names = listNames(unequal.map(({ name }) => name));
    notify({
      tone: "warning",
      sticky: true,
      message: `The marking was not kept: the instances of a subnet share one initial marking, and they differ in ${names}. Detach them first.`,
    });
  } else if (unknown.length > 0) {
    notify({
      tone: "warning",
      sticky: true,
      message: `The marking was not kept: it is not known how many tokens ${listNames(unknown)} took. Step to the end of that firing first.`,
    });
  } else {
    edit("Keep the marking", change);
    notify({
      message: change.put?.length
        ? "This is now the initial marking."
        : "This is the initial marking already.",
    });
  }
}

export function GamePanel(): ReactElement {
  const { kind, priorities, tint, breakpoints } = useGameSettings();
  const isReady = useGame((state) => state.gameFrame !== undefined);
  const isFromPausedRun = useGame((state) => state.isFromPausedRun);
  const [events, setEvents] = useState<number | undefined>(100);
  const [time, setTime] = useState<number>();
  if (kind === "protocol") return <ProtocolChoice />;
  const goToTime = (): void => {
    if (time === undefined) return;
    if (time >= (useGame.getState().gameFrame?.clock ?? 0)) fastForward({ time });
    else notify({ message: "That time has passed. Go back along the timeline first." });
  };
  return (
    <>
      {isFromPausedRun && (
        <p className="remark padded">
          This game goes on from a paused run, and rewinds as far as the pause. The run itself is
          left as it is.
        </p>
      )}
      <Section title="Go">
        <div className="row">
          <NumberField label="Events" value={events} integer min={1} onCommit={setEvents} />
          <Button
            aria-label="Step so many events"
            disabled={!isReady}
            onClick={() => fastForward({ event: positionOf(useGame.getState()) + (events ?? 1) })}
          >
            Step
          </Button>
        </div>
        {kind === "timed" && (
          <div className="row">
            <NumberField label="To time" value={time} min={0} onCommit={setTime} />
            <Button aria-label="Go to the time" disabled={!isReady} onClick={goToTime}>
              Go
            </Button>
          </div>
        )}
        <Button
          icon={FastForward}
          disabled={!isReady || breakpoints.length === 0}
          onClick={() => fastForward({})}
        >
          Go to a breakpoint
        </Button>
      </Section>
      <Breakpoints />
      <Section title="This game">
        {kind === "timed" ? (
          <Select
            label="Tint by"
            value={tint ?? ""}
            options={TINTS}
            onChange={(chosen) => useGameSettings.setState({ tint: chosen || undefined })}
          />
        ) : (
          <Checkbox
            label="Immediate transitions go first"
            checked={priorities}
            onChange={(checked) => useGameSettings.setState({ priorities: checked })}
          />
        )}
        <div className="row">
          <Button icon={RotateCcw} onClick={restart}>
            Restart
          </Button>
          <Button icon={Pin} disabled={!isReady} onClick={keepMarking}>
            Keep as initial marking
          </Button>
        </div>
      </Section>
    </>
  );
}
