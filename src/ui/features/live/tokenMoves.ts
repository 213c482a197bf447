// Works out from two frames of a run which tokens have moved between them, so that the kernel need not trace.

import type { Frame } from "../../../experiment/replications/watcher.ts";
import { WiredArc } from "../../../experiment/replications/wiring.ts";
import { holds } from "../../../model/geometry/plane.ts";
import { useCamera, viewOf } from "../../shared/canvas/camera.ts";
import { isFarAway } from "../../shared/canvas/paint/heat.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import type { ShownMove } from "../../shared/canvas/tokenAnimation.ts";
import { currentPrefix } from "../../shared/state/view.ts";
import type { RunningNet } from "./RunningNet.ts";

const MOST_LOCAL = { far: 600, near: 1500 };

/** An arc has moved tokens if its transition has fired and its slot has changed to match. Those in view, crossings first. */
export function movesBetween(net: RunningNet, before: Frame, frame: Frame): ShownMove[] {
  const { arcs } = net.wiring;
  const { partition } = frame;
  const left = (slot: number): number => (frame.departures[slot] - before.departures[slot]) >>> 0;
  const came = (slot: number): number => left(slot) + frame.tokens[slot] - before.tokens[slot];
  const camera = useCamera.getState();
  const [view, sheet, prefix] = [viewOf(camera), shownSheet(), currentPrefix()];
  const isInView = (node: number): boolean => {
    const path = net.paths[node];
    const outline = path.startsWith(prefix) ? sheet.locate(path.slice(prefix.length)) : undefined;
    return outline !== undefined && holds(view, outline);
  };
  const isFar = isFarAway(camera.zoom);
  const most = isFar ? MOST_LOCAL.far : MOST_LOCAL.near;
  const [crossing, local]: ShownMove[][] = [[], []];
  for (let at = 0; at < arcs.length; at += WiredArc.size) {
    const [transition, place] = [arcs[at + WiredArc.transition], arcs[at + WiredArc.place]];
    const [slot, firings] = [arcs[at + WiredArc.slot], net.firingSlotOf(transition)];
    const isOutput = arcs[at + WiredArc.isOutput] === 1;
    const count = isOutput
      ? Math.min(left(firings), came(slot))
      : Math.min(came(firings), left(slot));
    if (count <= 0) continue;
    const isCut = partition && partition.workerOfNode[transition] !== partition.workerOfNode[place];
    if (!isCut && local.length > most) continue;
    if (!isInView(place) && !isInView(transition)) continue;
    (isCut ? crossing : local).push({
      kind: isOutput ? "output" : "input",
      place,
      transition,
      colour: arcs[at + WiredArc.colour],
      count,
      second: isOutput && before.tokens[firings] === 0,
      sender: isCut ? net.processorOf(partition, isOutput ? transition : place) : undefined,
    });
  }
  // From afar the heat tells better than a swarm what happens within a processor.
  return local.length > most && isFar ? crossing : [...crossing, ...local];
}
