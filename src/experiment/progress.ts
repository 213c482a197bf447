import type { CompiledNet } from "../compile/compile.ts";
import type { Problem } from "../model/problem.ts";
import type { Id, Path } from "../model/types.ts";
import type { Findings } from "./findings.ts";
import type { Headway } from "./methods/method.ts";
import type { RunReport } from "./results.ts";
import type { Row } from "./rows.ts";
import type { Settings } from "./settings.ts";
import type { SavedRun } from "./simulator.ts";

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
export interface Standstill {
  readonly set: ReadonlyMap<string, number>;
  readonly saved: SavedRun;
}

/** What is known of an experiment before it starts. Under a sweep, the net is that of the first point. */
export interface Outline {
  readonly settings: Settings;
  readonly rows: readonly Row[];
  readonly slotsAt: ReadonlyMap<Path, readonly PlaceSlots[]>;
  readonly points: number;
  readonly warnings: readonly Problem[];
  readonly notes: readonly string[];
}

/** The marking of one of the runs, many times a second. */
export interface Frame {
  readonly time: number;
  readonly tokens: Int32Array;
}

/** The results so far, a few times a second. Under a sweep, or before there are any, the estimates are empty. */
export interface Update extends Headway {
  readonly run: Omit<RunReport, "ended">;
}

/** What was found at one point. */
export interface Conclusion {
  readonly index: number;
  /** The swept parameters. */
  readonly parameters: ReadonlyMap<string, number>;
  readonly rows: readonly Row[];
  readonly findings: Findings;
}

/** Residence times of level 5. Those of one row come in their order; the warm-up is among them. */
export interface Observations {
  readonly point: number;
  readonly replication: number;
  readonly rows: readonly Row[];
  /** Three for each: its row, the time that it ended, and its length. */
  readonly numbers: readonly number[];
}

/** An experiment spends time only on what is watched. */
export interface Watcher {
  onOutline?(outline: Outline): void;
  onFrame?(frame: Frame): void;
  onUpdate?(update: Update): void;
  onStandstill?(standstill: Standstill): void;
  onConclusion?(conclusion: Conclusion): void;
  /** The run waits for this, so that observations never pile up. */
  onObservations?(observations: Observations): Promise<void> | void;
}
