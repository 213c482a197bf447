import { Timer } from "lucide-react";
import { nodeAt, type Terminal } from "../../../drawing/scene/hit-test.ts";
import { probeBetween } from "../../../model/edits/probes.ts";
import { paintDashed, paintHalo } from "../../shared/canvas/paint/highlight.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { edit } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentPrefix } from "../../shared/state/view.ts";
import { chooseTool } from "../../shared/tools/state.ts";
import type { Pointer, Tool } from "../../shared/tools/tool.ts";
import { startRun } from "../run/actions.ts";

function placeAt(pointer: Pointer | undefined): Terminal | undefined {
  const found = pointer && nodeAt(shownSheet(), pointer, pointer.tolerance + 4);
  return found?.node.type === "place" ? found : undefined;
}

function measure(from: Terminal, to: Terminal): void {
  const probe = probeBetween(
    nameIndex(),
    currentPrefix() + from.path,
    currentPrefix() + to.path,
    "response",
  );
  edit("Measure a response time", { put: [{ ...probe, percentiles: [95] }] });
  chooseTool("select");
  void startRun();
}

/** Two clicks, or one drag, make a probe with a 95th percentile, and run the net. */
export const responseTimeTool: Tool = {
  id: "response-time",
  label: "Response time",
  keywords: "percentile probe latency sojourn waiting delay p95",
  icon: Timer,
  cursor: "crosshair",
  hint: "Click the place where a job starts, and then the last one that it is in.",
  touchHint: "Tap the place where a job starts, and then the last one that it is in.",
  press(start) {
    const from = placeAt(start);
    let [pointer, isSecond] = [start, false];
    return (
      from && {
        move(now) {
          pointer = now;
        },
        release(now) {
          const to = (isSecond || now.dragged) && placeAt(now);
          isSecond = true;
          return to ? void measure(from, to) : "more";
        },
        paint(graphics) {
          const to = placeAt(pointer);
          paintDashed(graphics, [from.outline, to?.outline ?? pointer], graphics.palette.accent);
          for (const { outline } of to ? [from, to] : [from])
            paintHalo(graphics, outline, graphics.palette.accent);
        },
      }
    );
  },
  paint(graphics, pointer) {
    const place = placeAt(pointer);
    if (place) paintHalo(graphics, place.outline, graphics.palette.accent);
  },
};
