import { X } from "lucide-react";
import type { ReactElement } from "react";
import { Button, IconButton } from "../../shared/widgets/Button.tsx";
import { lazyComponent } from "../../shared/widgets/lazyComponent.tsx";
import { showDialog } from "../files/dialogs.ts";
import { endTour, startTour, startTrack, TRACK_NAMES, useTour } from "./state.ts";
import "./tour.css";

const TourStep = lazyComponent(() => import("./TourStep.tsx"), "TourStep");

/** It stands above the side panel's tabs, so that it never covers the net. */
export function Tour(): ReactElement | null {
  const at = useTour((state) => state.at);
  if (at === "over") return null;
  return (
    <section className="tour" aria-label="Tour">
      {at === "offered" ? (
        <div className="tour-buttons">
          <strong>New here?</strong>
          <Button onClick={startTour}>Tour</Button>
          <Button onClick={() => showDialog({ kind: "examples" })}>Examples</Button>
        </div>
      ) : at === "choosing" ? (
        <div className="tour-buttons">
          {(["modelling", "parallel"] as const).map((track) => (
            <Button key={track} onClick={() => startTrack(track)}>
              {TRACK_NAMES[track]}
            </Button>
          ))}
        </div>
      ) : (
        <TourStep />
      )}
      <IconButton label="Skip the tour" icon={X} onClick={endTour} />
    </section>
  );
}
