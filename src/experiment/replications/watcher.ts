// What an experiment tells whoever watches it, while it runs.

import type { CompiledNet } from "../../compile/compile.ts";
import type { Problem } from "../../model/problem.ts";
import type { Id, Path } from "../../model/types.ts";
import type { Estimates } from "../../stats/estimates.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Conclusion, Observations, Wait } from "../results/findings.ts";
import type { Row } from "../results/layout.ts";
import type { RunReport } from "../results/results.ts";
import type { Settings } from "../settings/settings.ts";
import type { Counts, SavedRun } from "../workers/loaded-run.ts";
import type { WorkerActivity } from "../workers/worker-group.ts";
import type { Wiring } from "./wiring.ts";

/** Where in `Frame.tokens` the tokens of one colour of a place are counted. */
export interface PlaceSlots {
  readonly colour: Id | undefined;
  readonly tokens: number;
  /** NONE in an ordinary place. */
  readonly queued: number;
}

export function slotsByPath({ net, layout }: CompiledNet): Map<Path, PlaceSlots[]> {
  return new Map(
    net.places.map(({ path }, place) => [
      path,
      layout.holdings[place].map(({ colour, tokens, queued }) => ({
        colour: net.colours[colour]?.id,
        tokens,
        queued,
      })),
    ]),
  );
}

/** One run of an experiment as a pause has left it, for the token game to take up. */
export interface PausedRun {
  readonly set: ReadonlyMap<string, number>;
  readonly saved: SavedRun;
}

/** What is known of an experiment before it starts. Under a sweep, the net is that of the first point. */
export interface Outline {
  readonly settings: Settings;
  readonly rows: readonly Row[];
  readonly slotsAt: ReadonlyMap<Path, readonly PlaceSlots[]>;
  /** Only for a watcher of frames. */
  readonly wiring: Wiring | undefined;
  /** By worker of a split run: the processors that it stands for. */
  readonly processors: readonly (readonly number[])[];
  readonly points: number;
  readonly warnings: readonly Problem[];
  readonly notes: readonly string[];
}

/** The marking of one of the runs, many times a second. */
export interface Frame extends Counts {
  readonly time: number;
  /** In slow motion: the milliseconds until the next frame. Else 0. */
  readonly glide: number;
  /** If the run is split. */
  readonly partition: Partition | undefined;
  /** By worker, since the frame before. */
  readonly activities: readonly WorkerActivity[];
}

/** Who runs what. */
export interface Partition {
  /** It changes when LPs move. */
  readonly version: number;
  /** By node of the `Wiring`. */
  readonly workerOfNode: Uint8Array;
}

/** How far a method has come with a point. */
export interface Progress {
  /** From 0 to 1. With a precision to reach it is a guess. */
  readonly progress: number;
  /** Model time, or replications done. */
  readonly position: number;
  readonly estimates: Estimates;
  readonly tallies?: ReadonlyMap<number, Tally>;
  /** What keeps a run that has a precision to reach from ending. */
  readonly waitingFor?: Wait;
}

/** The results so far, a few times a second. Under a sweep, or before there are any, the estimates are empty. */
export interface Update extends Progress {
  readonly run: Omit<RunReport, "ended">;
}

/** An experiment spends time only on what is watched. */
export interface Watcher {
  onOutline?(outline: Outline): void;
  onFrame?(frame: Frame): void;
  onUpdate?(update: Update): void;
  onPaused?(paused: PausedRun): void;
  onConclusion?(conclusion: Conclusion): void;
  /** The run waits for this, so that observations never pile up. */
  onObservations?(observations: Observations): Promise<void> | void;
}
