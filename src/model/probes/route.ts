// Works out from the net's structure where the jobs that a probe times can be.

import type { FlatNet, FlatProbe } from "../flat/types.ts";
import {
  type Binding,
  type Cell,
  closure,
  depthFirst,
  flowGraphOf,
  markable,
  predecessorsOf,
  successorsOf,
} from "./flow-graph.ts";
import { type Pairing, pairJoins, type Step } from "./joins.ts";
import { ProbePaths } from "./paths.ts";
import { removeResources } from "./resources.ts";

export interface Route extends Pairing {
  readonly ends: readonly Cell[];
  /** Whether a timestamp can get to an end at all. */
  readonly isConnected: boolean;
  /** Where a token can have a timestamp, and all the ends. */
  readonly cells: readonly Cell[];
  /** For each binding that takes a timestamp from one of them. */
  readonly steps: ReadonlyMap<Binding, Step>;
  /** The cells on any path from the start to the end. Results and saved runs keep this order. */
  readonly onPaths: readonly Cell[];
  /** The cells left off as resources, and those of them that may as well be branches of a fork. */
  readonly resources: readonly Cell[];
  readonly unsure: readonly Cell[];
  /** Whether a job can come back to the start before it ends, and whether it is then timed anew. */
  readonly canReturn: boolean;
  readonly restarts: boolean;
}

const routes = new WeakMap<FlatProbe, Route>();

export function routeOf(net: FlatNet, probe: FlatProbe): Route {
  const route = routes.get(probe) ?? findRoute(net, probe);
  routes.set(probe, route);
  return route;
}

function findRoute(net: FlatNet, probe: FlatProbe): Route {
  const paths = new ProbePaths(flowGraphOf(net), probe);
  const { graph, starts, ends, removed } = paths;
  const onPaths = paths.all();
  const avoided = new Set(
    probe.avoiding.flatMap((place) => graph.cells[place]).filter((cell) => paths.isUndecided(cell)),
  );
  for (const cell of avoided) removed.add(cell);
  const unsure = removeResources(paths);
  const reached = paths.reached();
  const leading = paths.leadingToEnd(reached);
  const goesOn = (cell: Cell): boolean => leading.has(cell) && !paths.isReturn(cell);
  const retrying = retryCells(paths, reached, leading);
  const canReturn = starts
    .flatMap((cell) => (paths.isReturn(cell) ? cell.producers : []))
    .some(
      ({ inputs, outputs }) =>
        inputs.some((cell) => retrying.has(cell) && paths.passesOn(cell)) && !outputs.some(goesOn),
    );
  const restarts = probe.restart ?? (canReturn && startsAtHome(paths));

  // A token that a firing sends back, while the job goes on towards the end, is not the job.
  const outputsOf = ({ outputs }: Binding): Cell[] =>
    outputs.some(goesOn) || restarts
      ? outputs.filter(goesOn)
      : outputs.filter((cell) => retrying.has(cell));
  const { entered, left } = depthFirst(
    starts.filter((cell) => leading.has(cell) || (!restarts && retrying.has(cell))),
    (cell) => (paths.passesOn(cell) ? cell.consumers.flatMap(outputsOf) : []),
  );
  const carriers = new Set([...entered.keys()].filter((cell) => paths.passesOn(cell)));
  const steps = new Map<Binding, Step>();
  // Cells come depth first, so every join of the same branches has the same branch as its first.
  for (const cell of carriers) {
    for (const binding of cell.consumers) {
      const inputs = [...(steps.get(binding)?.inputs ?? []), cell];
      steps.set(binding, { binding, inputs, outputs: outputsOf(binding) });
    }
  }
  return {
    ends,
    isConnected: paths.isStay
      ? ends.length > 0
      : [...steps.values()].some(({ outputs }) => outputs.some((cell) => paths.isEnd(cell))),
    cells: [...new Set([...entered.keys(), ...ends])],
    steps,
    ...pairJoins(steps, left),
    onPaths,
    resources: [...removed].filter((cell) => !avoided.has(cell)),
    unsure,
    canReturn,
    restarts,
  };
}

/**
 * The cells from which a job that has not ended can come back to the start, that start included. A
 * job that goes to where other tokens wait for the start, such as a think time, has left the route.
 */
function retryCells(
  paths: ProbePaths,
  reached: ReadonlySet<Cell>,
  leading: ReadonlySet<Cell>,
): Set<Cell> {
  const { graph, starts, ends, removed, probe } = paths;
  const isInside = (cell: Cell): boolean => leading.has(cell) || paths.isStart(cell);
  const besideJobs = graph.bindings.flatMap(({ outputs }) =>
    outputs.some((cell) => leading.has(cell) && !paths.isStart(cell)) ? outputs : [],
  );
  const marked = graph.cells.flat().filter(({ initial }) => initial > 0);
  const seeds = [...marked, ...removed, ...besideJobs, ...ends.flatMap(successorsOf)];
  const outside = markable(graph, seeds, isInside);
  const isOwn = (cell: Cell): boolean =>
    reached.has(cell) &&
    paths.passesOn(cell) &&
    (!outside.has(cell) || probe.through.includes(cell.place));
  return leading.size > ends.length
    ? closure(starts, (cell) => predecessorsOf(cell).filter(isOwn))
    : new Set();
}

/** Whether jobs are timed as they leave the place where a closed workload waits between its requests. */
function startsAtHome(paths: ProbePaths): boolean {
  const { starts, ends, probe } = paths;
  if (probe.from.on === "entry") return false;
  const afterEnd = closure(ends, successorsOf);
  return starts.some((cell) => cell.initial > 0 && afterEnd.has(cell));
}
