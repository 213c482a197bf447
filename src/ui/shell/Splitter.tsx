import { type ReactElement, useRef, useState } from "react";
import { readPreference, writePreference } from "../shared/state/preferences.ts";

interface SplitterOptions {
  readonly label: string;
  /** The edge of the pane that the splitter lies on. */
  readonly edge: "top" | "left";
  readonly initial: number;
  /** It is no larger than this, until the user has sized it. */
  readonly needs?: number;
  readonly min: number;
  readonly max: number;
}

const KEY_STEP = 24;
const GROWTH_BY_KEY: ReadonlyMap<string, number> = new Map([
  ["ArrowUp", KEY_STEP],
  ["ArrowLeft", KEY_STEP],
  ["ArrowDown", -KEY_STEP],
  ["ArrowRight", -KEY_STEP],
]);

/** A pane's size in pixels, kept between visits, and the handle that changes it. */
export function useSplitter({
  label,
  edge,
  initial,
  needs = Infinity,
  min,
  max,
}: SplitterOptions): [number, ReactElement] {
  const preference = `pane-${edge}`;
  const clamp = (wanted: number): number => Math.round(Math.max(min, Math.min(max, wanted)));
  const [wanted, setWanted] = useState(() => Number(readPreference(preference)) || initial);
  const [isSized, setIsSized] = useState(false);
  const size = clamp(isSized ? wanted : Math.min(wanted, needs));
  const farEdge = useRef(0);
  const resize = (next: number): void => {
    setWanted(clamp(next));
    setIsSized(true);
    writePreference(preference, String(clamp(next)));
  };
  const along = (event: { clientX: number; clientY: number }): number =>
    edge === "top" ? event.clientY : event.clientX;
  const handle = (
    <hr
      className={`splitter ${edge}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation={edge === "top" ? "horizontal" : "vertical"}
      aria-valuenow={size}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
        farEdge.current = along(event) + size;
      }}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId))
          resize(farEdge.current - along(event));
      }}
      onDoubleClick={() => resize(initial)}
      onKeyDown={(event) => {
        const growth = GROWTH_BY_KEY.get(event.key);
        if (growth === undefined) return;
        event.preventDefault();
        resize(size + growth);
      }}
    />
  );
  return [size, handle];
}
