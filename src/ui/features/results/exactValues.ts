// Solves the net of each run in the background, if that takes about a second.

import { create } from "zustand";
import type { ExactRow } from "../../../exact/cells.ts";
import type { Column, Row } from "../../../experiment/results/layout.ts";
import { columnsOf } from "../../../experiment/results/percentiles.ts";
import { documentJson } from "../../shared/state/document.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import { type RunState, usePastRuns, useRun } from "../run/store.ts";
import { rowKey } from "./columns.ts";
import type { ExactSolverApi } from "./exact.worker.ts";
import { totalsOf } from "./totals.ts";

export type ExactLookup = (row: Row, column: Column) => number | undefined;

/** Wall time, with some to spare for a cold worker on a core that it may share with the run. */
const TIME_LIMIT_MS = 1500;
/** A shorter run has the processor to itself, and a longer one hardly feels the solver. */
const HEAD_START_MS = 3000;
/** A larger net would not even be compiled and explored in time. */
const MOST_ROWS = 5000;

/** By the number of the run. */
const useLookups = create<ReadonlyMap<number, ExactLookup>>(() => new Map());

/** The latest run, until its net goes to the solver. */
let waiting: { number: number; json: string; since: number } | undefined;
let latestRun = 0;
let solver: WorkerClient<ExactSolverApi> | undefined;

/** The exact values of the run that is shown, each right to seven digits. */
export function useExactValues(): ExactLookup | undefined {
  const number = useRun((run) => (endedInDeadlock(run) ? 0 : run.number));
  return useLookups((lookups) => lookups.get(number));
}

function endedInDeadlock({ conclusions }: RunState): boolean {
  return conclusions.some(({ findings }) => findings.ended === "deadlock");
}

function follow(run: RunState): void {
  const { number, outline, status } = run;
  if (number > latestRun) {
    latestRun = number;
    solver?.stop();
    // This module may load after the first run has started, and even after an edit.
    waiting =
      run.stale || run.isWelch
        ? undefined
        : { number, json: documentJson(), since: performance.now() };
  }
  if (waiting?.number !== number || !outline) return;
  if (status === "running" && performance.now() - waiting.since < HEAD_START_MS) return;
  const { method, until, sweeps } = outline.settings;
  const isTransient = method === "transient";
  const at = isTransient ? (run.conclusions.at(0)?.findings.until ?? until) : undefined;
  if (isTransient && at === undefined) return;
  const { json } = waiting;
  waiting = undefined;
  const isComparable = status !== "failed" && !sweeps?.length && !endedInDeadlock(run);
  if (isComparable && outline.rows.length <= MOST_ROWS)
    void solveFor(number, json, at, outline.rows);
}

async function solveFor(
  number: number,
  json: string,
  at: number | undefined,
  shown: readonly Row[],
): Promise<void> {
  const own = new WorkerClient<ExactSolverApi>(
    new Worker(new URL("./exact.worker.ts", import.meta.url), { type: "module" }),
  );
  solver = own;
  const rows = await own
    .call(async (api) => {
      await api.ready();
      setTimeout(() => own.stop(), TIME_LIMIT_MS);
      return api.solve(json, at);
    })
    // Nobody asked for these values. Analyse mode says why a net cannot be solved.
    .catch(() => []);
  own.stop();
  if (!rows.some(({ cells }) => Object.values(cells).some((value) => value !== undefined))) return;
  const kept = new Set([useRun.getState(), ...usePastRuns.getState().runs].map((r) => r.number));
  const others = [...useLookups.getState()].filter(([each]) => kept.has(each));
  useLookups.setState(new Map([...others, [number, lookupIn(rows, shown)]]), true);
}

function lookupIn(exact: readonly ExactRow[], shown: readonly Row[]): ExactLookup {
  const cellsOf = new Map(exact.map((row) => [rowKey(row), row.cells]));
  const values: number[] = [];
  const columns = columnsOf(shown);
  for (const row of shown)
    for (const column of columns) {
      const quantity = row[column];
      if (quantity !== undefined)
        values[quantity] = cellsOf.get(rowKey(row))?.[column] ?? Number.NaN;
    }
  const { mean } = totalsOf(shown).extend({
    mean: Float64Array.from(values),
    halfWidth: new Float64Array(values.length),
  });
  return (row, column) =>
    Number.isFinite(mean[row[column] ?? -1]) ? mean[row[column] ?? -1] : undefined;
}

follow(useRun.getState());
useRun.subscribe(follow);
