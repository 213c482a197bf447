// The state and results of the run that is shown, and of earlier ones.

import { create } from "zustand";
import type {
  Frame,
  Outline,
  PausedRun,
  Update,
} from "../../../experiment/replications/watcher.ts";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import type { Results } from "../../../experiment/results/results.ts";
import type { Problem } from "../../../model/problem.ts";

export type RunStatus = "idle" | "starting" | "running" | "paused" | "ended" | "failed";

export interface RunState {
  /** Counts the runs since the page was opened. */
  readonly number: number;
  /** The number of the run that the user started, of which this may be a repetition. */
  readonly series: number;
  /** The model that it ran. */
  readonly json: string;
  /** It is the short study behind Welch's plot. */
  readonly isWelch: boolean;
  /** By point of the sweep, as they come. */
  readonly conclusions: readonly Conclusion[];
  /** The observations of level 5, as CSV. */
  readonly dump: Blob | undefined;
  readonly status: RunStatus;
  readonly outline: Outline | undefined;
  readonly frame: Frame | undefined;
  /** The model time of a recent frame. It and the timeline change less often, since that repaints more of the page. */
  readonly clock: number | undefined;
  /** What the workers did before each of the last frames, oldest first. */
  readonly timeline: readonly Frame["activities"][];
  /** In steps of slow motion per second. */
  readonly pace: number;
  /** While it is paused. */
  readonly pausedRun: PausedRun | undefined;
  /** The last entry is the present state of the results. */
  readonly history: readonly Update[];
  /** The distributions so far. The history leaves them out. */
  readonly tallies: Update["tallies"];
  /** The results that the user no longer waits for. */
  readonly skipped: readonly string[];
  readonly results: Results | undefined;
  /** Why it failed. */
  readonly problems: readonly Problem[];
  /** The net has changed since it started. */
  readonly stale: boolean;
}

export const TIMELINE_LENGTH = 96;

/** From slow motion to full speed. */
export const PACES = [0.5, 1, 3, 10, 30, 100, 300, 1000, Infinity];

export const NO_RUN: RunState = {
  number: 0,
  series: 0,
  json: "",
  isWelch: false,
  conclusions: [],
  dump: undefined,
  status: "idle",
  outline: undefined,
  frame: undefined,
  clock: undefined,
  timeline: [],
  pace: Infinity,
  pausedRun: undefined,
  history: [],
  tallies: undefined,
  skipped: [],
  results: undefined,
  problems: [],
  stale: false,
};

/** The run that is shown. */
export const useRun = create<RunState>(() => NO_RUN);

/** The other finished runs of this document, oldest first, and the one to compare with. */
export const usePastRuns = create<{
  readonly runs: readonly RunState[];
  readonly compared: number | undefined;
}>(() => ({
  runs: [],
  compared: undefined,
}));

const MOST_KEPT = 12;

/** Shows another run, and keeps the present one if it has results. */
export function showRun(run: RunState): void {
  const present = useRun.getState();
  const kept = present.results && !present.isWelch ? [present] : [];
  usePastRuns.setState(({ runs, compared }) => ({
    runs: [...runs, ...kept]
      .filter(({ number }) => number !== run.number)
      .sort((a, b) => a.number - b.number)
      .slice(-MOST_KEPT),
    compared: compared === run.number ? undefined : compared,
  }));
  useRun.setState(run);
}

export function isUnderWay(status: RunStatus = useRun.getState().status): boolean {
  return status === "starting" || status === "running" || status === "paused";
}
