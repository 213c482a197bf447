import { Check } from "lucide-react";
import type { ReactElement } from "react";
import { useEffect } from "react";
import { useDraft } from "../../shared/state/document.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { useGame } from "../play/store.ts";
import { useRun } from "../run/store.ts";
import { endTour, startTrack, TRACK_NAMES, useTour } from "./state.ts";
import { TRACKS } from "./tracks.tsx";

export function TourStep(): ReactElement {
  const { track, at } = useTour();
  const [steps, index] = [TRACKS[track], Number(at)];
  const { title, text, begin, shortcut, isDone } = steps[index];
  useDraft();
  useGame(isDone);
  useRun(isDone);
  useEffect(() => begin?.(), [begin]);
  const isLast = index === steps.length - 1;
  const other = track === "modelling" ? "parallel" : "modelling";
  return (
    <div className="tour-step">
      <div aria-live="polite">
        <h2>
          {index + 1} of {steps.length}: {title}
          {isDone() && <Check role="img" aria-label="done" />}
        </h2>
        <p>{text}</p>
      </div>
      <div className="tour-buttons">
        <Button
          variant={isDone() ? "primary" : "plain"}
          onClick={isLast ? endTour : () => useTour.setState({ at: index + 1 })}
        >
          {isLast ? "Finish" : "Next"}
        </Button>
        {shortcut && !isDone() && <Button onClick={shortcut.run}>{shortcut.label}</Button>}
        {isLast && track !== "viewing" && (
          <Button onClick={() => startTrack(other)}>
            Next: {TRACK_NAMES[other].toLowerCase()}
          </Button>
        )}
      </div>
    </div>
  );
}
