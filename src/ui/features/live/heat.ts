// Turns the frames of a run into heat on the nodes and cells of the sheet, and traffic on its cut arcs.

import { create } from "zustand";
import { leavesIn, routesBetween } from "../../../drawing/scene/visible.ts";
import type { Frame, Partition } from "../../../experiment/replications/watcher.ts";
import { WiredArc } from "../../../experiment/replications/wiring.ts";
import { grown } from "../../../model/geometry/plane.ts";
import { boxOfOutline } from "../../../model/geometry/shapes.ts";
import type { Path } from "../../../model/types.ts";
import { shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { type Heat, HOTTEST, useLivePartition } from "../../shared/state/liveMarking.ts";
import { currentPrefix } from "../../shared/state/view.ts";
import type { RunningNet } from "./RunningNet.ts";

export type HeatKind = "tokens" | "activity";

export const useHeatKind = create<{ readonly kind: HeatKind }>(() => ({ kind: "tokens" }));

/** The weight of the latest frame. One frame alone would flicker. */
const SMOOTHING = 0.5;
/** A net that is alike everywhere looks this warm, so that what stands out is hot. */
const EVEN = { tokens: 0.3, activity: 0.5 };
/** A node is too small to show a colour from afar, so its spot is larger. */
const NODE_MARGIN = 10;
const MOST_CUT_ARCS = 2000;

/** Smoothed sums of counts over groups of slots. */
class Levels {
  private values: Float64Array | undefined;

  constructor(
    private readonly groups: readonly (readonly number[])[],
    private readonly even: number,
  ) {}

  next(countOf: (slot: number) => number): Uint8Array {
    const { groups } = this;
    const weight = this.values ? SMOOTHING : 1;
    this.values ??= new Float64Array(groups.length);
    const { values } = this;
    let [most, sum] = [0, 0];
    for (let at = 0; at < groups.length; at++) {
      let count = 0;
      for (const slot of groups[at]) count += countOf(slot);
      values[at] += weight * (count - values[at]);
      most = Math.max(most, values[at]);
      sum += values[at];
    }
    const top = Math.max(most, sum / groups.length / this.even);
    const levels = new Uint8Array(groups.length);
    for (let at = 0; at < groups.length; at++)
      levels[at] = Math.round((HOTTEST * values[at]) / top);
    return levels;
  }
}

/** Places that start with tokens mostly hold resources, which a busy cell has the fewer of. */
function populationSlots(net: RunningNet, nodes: readonly number[]): number[] {
  const holdings = nodes.flatMap((node) => net.slotsAt.get(net.paths[node]) ?? []);
  const slots = holdings.flatMap(({ tokens, queued }) => (queued < 0 ? tokens : [tokens, queued]));
  const empty = slots.filter((slot) => net.wiring.initial[slot] === 0);
  return nodes.length > 1 && empty.length > 0 ? empty : slots;
}

function cutArcsOf(
  net: RunningNet,
  partition: Partition,
): (Heat["cutArcs"][number] & { readonly slot: number })[] {
  const { arcs } = net.wiring;
  const [sheet, prefix] = [shownSheet(), currentPrefix()];
  const found: ReturnType<typeof cutArcsOf> = [];
  for (let at = 0; at < arcs.length && found.length < MOST_CUT_ARCS; at += WiredArc.size) {
    const [from, to] = [arcs[at + WiredArc.transition], arcs[at + WiredArc.place]];
    const [transition, place] = [net.paths[from], net.paths[to]];
    const isCut = partition.workerOfNode[from] !== partition.workerOfNode[to];
    if (!isCut || !arcs[at + WiredArc.isOutput]) continue;
    if (!transition.startsWith(prefix) || !place.startsWith(prefix)) continue;
    found.push({
      routes: routesBetween(
        sheet,
        "output",
        place.slice(prefix.length),
        transition.slice(prefix.length),
      ),
      sender: net.processorOf(partition, from),
      slot: net.firingSlotOf(from),
    });
  }
  return found;
}

/** For the sheet as it shows now. Each frame is compared with the one that it is given before. */
export function heatMaker(
  net: RunningNet,
  kind: HeatKind,
  partition: Partition | undefined,
): (frame: Frame, before: Frame | undefined) => Heat {
  const [sheet, prefix] = [shownSheet(), currentPrefix()];
  const bounds = sheet.bounds();
  const { processorAt } = useLivePartition.getState();
  const named = new Map(
    currentDraft()
      .all("lp")
      .flatMap(({ members, processor }) => members.map((each) => [each, processor])),
  );
  const processorOfLeaf = (path: Path): number | undefined =>
    processorAt?.(path) ?? named.get(path);
  const leaves = (bounds ? leavesIn(sheet, bounds) : []).flatMap(
    ({ path, outline, isCell = false }) => {
      const nodes = net.nodesAt(prefix + path);
      const slots =
        kind === "tokens"
          ? populationSlots(net, nodes)
          : nodes.flatMap((node) => (node < net.places ? [] : net.firingSlotOf(node)));
      const spot = {
        ...grown(boxOfOutline(outline), isCell ? 0 : NODE_MARGIN),
        isCell,
        processor: processorOfLeaf(prefix + path),
      };
      return slots.length > 0 ? { slots, spot } : [];
    },
  );
  const spots = leaves.map(({ spot }) => spot);
  const hasCells = spots.some(({ isCell }) => isCell);
  const cutArcs = partition ? cutArcsOf(net, partition) : [];
  const levels = new Levels(
    leaves.map(({ slots }) => slots),
    EVEN[kind],
  );
  const traffic = new Levels(
    cutArcs.map(({ slot }) => [slot]),
    EVEN.activity,
  );
  return (frame, before) => {
    // A run that has just started is compared with nothing.
    const earlier = before && before.time < frame.time ? before : undefined;
    const span = frame.time - (earlier?.time ?? 0) || 1;
    const rateOf = (slot: number): number =>
      ((frame.departures[slot] - (earlier?.departures[slot] ?? 0)) >>> 0) / span;
    return {
      spots,
      hasCells,
      cutArcs,
      levels: levels.next(kind === "tokens" ? (slot) => frame.tokens[slot] : rateOf),
      traffic: traffic.next(rateOf),
    };
  };
}
