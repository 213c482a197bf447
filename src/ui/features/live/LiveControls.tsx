import { RadioGroup } from "radix-ui";
import type { ReactElement } from "react";
import { useCamera } from "../../shared/canvas/camera.ts";
import { isFarAway } from "../../shared/canvas/paint/heat.ts";
import { useLiveMarking } from "../../shared/state/liveMarking.ts";
import { setPace } from "../run/actions.ts";
import { isUnderWay, PACES, useRun } from "../run/store.ts";
import { type HeatKind, useHeatKind } from "./heat.ts";
import "./live.css";

const KINDS: Record<HeatKind, { label: string; meaning: string }> = {
  tokens: {
    label: "Tokens",
    meaning: "The tokens in each place. A cell counts those in its places that start empty.",
  },
  activity: { label: "Activity", meaning: "How often each transition or cell fires." },
};

/** The pace of a run that is under way, and what its heat shows. Neither shows when there is no use for it. */
export function LiveControls(): ReactElement | null {
  const canPace = useRun(
    ({ status, outline }) => isUnderWay(status) && outline?.settings.method !== "recurrence",
  );
  const pace = useRun((state) => state.pace);
  const isFar = useCamera(({ zoom }) => isFarAway(zoom));
  const hasHeat = useLiveMarking(({ heat }) => heat !== undefined && (isFar || heat.hasCells));
  const { kind } = useHeatKind();
  if (!canPace && !hasHeat) return null;
  const paceText =
    pace === Infinity
      ? "Full speed"
      : `${pace.toLocaleString("en")} step${pace === 1 ? "" : "s"}/s`;
  return (
    <div className="live-controls island">
      {canPace && (
        <label className="pace">
          <input
            type="range"
            aria-label="Pace"
            aria-valuetext={paceText}
            max={PACES.length - 1}
            value={PACES.indexOf(pace)}
            onChange={({ target }) => setPace(PACES[target.valueAsNumber])}
          />
          {paceText}
        </label>
      )}
      {hasHeat && (
        <RadioGroup.Root
          className="segments"
          aria-label="Heat shows"
          orientation="horizontal"
          value={kind}
          onValueChange={(chosen) => useHeatKind.setState({ kind: chosen as HeatKind })}
        >
          {Object.entries(KINDS).map(([value, { label, meaning }]) => (
            <RadioGroup.Item key={value} value={value} title={meaning}>
              {label}
            </RadioGroup.Item>
          ))}
        </RadioGroup.Root>
      )}
      {hasHeat && (
        <span className="heat-key">
          less <i /> more
        </span>
      )}
    </div>
  );
}
