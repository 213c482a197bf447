// Tells the cells that hold resources (threads, servers, locks) from those that hold the jobs.

import { type Binding, type Cell, closure, type FlowGraph, markable } from "./flow-graph.ts";
import type { ProbePaths } from "./paths.ts";

/** About the most cells that are visited to try the stocked cells one by one. */
const SEARCH_BUDGET = 2_000_000;

/**
 * Removes the resources from the paths. Returns those of them that look just like a branch of a fork
 * that starts with tokens.
 */
export function removeResources(paths: ProbePaths): Cell[] {
  removeBorrowed(paths);
  const { graph } = paths;
  const marked = graph.cells.flat().filter(({ initial }) => initial > 0);
  const supplied = markable(graph, marked, (cell) => paths.isStart(cell));
  const stocked = removeStocked(paths, supplied, new Set([...marked, ...filledOnce(graph)]));
  if (stocked.length > 0) removeBorrowed(paths);
  // A join cannot fire before a job has passed the start, and nothing else takes from its inputs.
  return stocked.filter(({ consumers }) =>
    consumers.every(
      ({ transition, inputs }) =>
        transition === consumers[0].transition && !inputs.every((cell) => supplied.has(cell)),
    ),
  );
}

/** The cells in lasting use that get tokens from a set-up, which is a binding that cannot fire for ever. */
function filledOnce({ cells }: FlowGraph): Cell[] {
  const setUp = new Set<Binding>();
  const finite = closure(
    cells.flat().filter(({ producers }) => producers.length === 0),
    ({ consumers }) => {
      for (const binding of consumers) setUp.add(binding);
      return consumers
        .flatMap(({ outputs }) => outputs)
        .filter(({ producers }) => producers.every((binding) => setUp.has(binding)));
    },
  );
  return [...setUp].flatMap(({ outputs }) => outputs).filter((cell) => !finite.has(cell));
}

/**
 * A job puts a token into a cell before it takes that token out. So a cell that a job can reach only
 * by first taking from it holds something else. That is so whatever the initial marking.
 */
function removeBorrowed(paths: ProbePaths): void {
  // One resource may be released together with another, so removing one can show the next.
  for (let before = -1; before < paths.removed.size; ) {
    before = paths.removed.size;
    const order = new Map([...paths.reached()].map((cell, at) => [cell, at]));
    const carriers = ({ inputs }: Binding): Cell[] =>
      inputs.filter((cell) => order.has(cell) && paths.passesOn(cell));
    const orderOf = (cell: Cell): number => order.get(cell) ?? Infinity;
    for (const cell of order.keys()) {
      if (!paths.isUndecided(cell)) continue;
      const firstTaken = cell.consumers
        .flatMap(carriers)
        .reduce((least, input) => Math.min(least, orderOf(input)), Infinity);
      // The shortest path to such a cell passes no transition that takes from this one.
      const isEarly = (other: Cell): boolean =>
        paths.isStart(other) || orderOf(other) <= firstTaken;
      let isReached = false;
      closure([cell], (other) => {
        isReached ||= isEarly(other);
        if (isReached) return [];
        return other.producers.filter(({ inputs }) => !inputs.includes(cell)).flatMap(carriers);
      });
      if (!isReached) paths.removed.add(cell);
    }
  }
}

/**
 * A resource that was taken before the start is released on the route like a branch of a fork. Unlike
 * a branch it has tokens before any job has come, and the job gets to the end without it. `supplied`
 * can get tokens though no job passes the start, and `stocked` have them from the beginning.
 */
function removeStocked(
  paths: ProbePaths,
  supplied: ReadonlySet<Cell>,
  stocked: ReadonlySet<Cell>,
): Cell[] {
  const { graph } = paths;
  let leading = paths.leadingToEnd(paths.reached());
  const candidates = [...leading]
    .filter((cell) => supplied.has(cell) && paths.isUndecided(cell))
    .filter(({ consumers }) => consumers.some(({ inputs }) => inputs.length > 1))
    .sort(
      (a, b) =>
        Number(stocked.has(b)) - Number(stocked.has(a)) ||
        b.consumers.length - a.consumers.length ||
        b.initial - a.initial,
    )
    .slice(0, Math.ceil(SEARCH_BUDGET / graph.bindings.length / 4));
  return candidates.filter((cell) => {
    if (!leading.has(cell)) return false;
    paths.removed.add(cell);
    const reached = paths.reached();
    const without = paths.leadingToEnd(reached);
    const releases = ({ inputs, outputs }: Binding): boolean => {
      const onward = outputs.filter((output) => leading.has(output) && !paths.isReturn(output));
      return (
        inputs.some((input) => reached.has(input) && paths.passesOn(input)) &&
        onward.some((output) => without.has(output)) &&
        onward.some((output) => !without.has(output)) &&
        // Jobs that pass the start by may fill the branches of a true fork.
        (stocked.has(cell) || !inputs.every((input) => supplied.has(input)))
      );
    };
    const isResource = graph.bindings.some(releases);
    if (isResource) leading = without;
    else paths.removed.delete(cell);
    return isResource;
  });
}
