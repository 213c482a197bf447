import { create } from "zustand";
import type { Frame, Outline, Update } from "../../experiment/progress.ts";
import type { Results } from "../../experiment/results.ts";
import type { Problem } from "../../model/problem.ts";

export type RunStatus = "idle" | "starting" | "running" | "paused" | "ended" | "failed";

/** The latest run. */
export interface RunState {
  readonly status: RunStatus;
  readonly outline: Outline | undefined;
  readonly frame: Frame | undefined;
  /** The last entry is the present state of the results. */
  readonly history: readonly Update[];
  readonly results: Results | undefined;
  /** Why it failed. */
  readonly problems: readonly Problem[];
  /** The net has changed since it started. */
  readonly stale: boolean;
}

export const NO_RUN: RunState = {
  status: "idle",
  outline: undefined,
  frame: undefined,
  history: [],
  results: undefined,
  problems: [],
  stale: false,
};

export const useRun = create<RunState>(() => NO_RUN);

export function isUnderWay(status: RunStatus = useRun.getState().status): boolean {
  return status === "starting" || status === "running" || status === "paused";
}
