// The part of a probe's route in which each job is exactly one token, which Little's law applies to.

import type { FlatArc, FlatProbe } from "../flat/types.ts";
import { type Binding, type Cell, closure } from "./flow-graph.ts";
import type { Route } from "./route.ts";

export interface MainLine {
  /** The route with one branch of each fork. */
  readonly cells: ReadonlySet<Cell>;
  /** Those that move a job along it. */
  readonly bindings: ReadonlySet<Binding>;
  /** Whether a job can leave it without coming to the end. */
  readonly isLossy: boolean;
  /** Whether a job with a timestamp can be in the start place again. */
  readonly hasRetries: boolean;
}

/** Undefined if tokens come to it that did not pass the start, or jobs are split or gathered in it. */
export function mainLineOf({ from, to }: FlatProbe, route: Route): MainLine | undefined {
  const { steps, ends } = route;
  const isStart = ({ place }: Cell): boolean => place === from.place;
  const sourceOf = (binding: Binding, cell: Cell): Cell | undefined => {
    const step = steps.get(binding);
    return step?.outputs.includes(cell) ? step.inputs[0] : undefined;
  };
  const cells = closure(ends, (cell) =>
    cell.producers.flatMap((binding) => sourceOf(binding, cell) ?? []),
  );
  const tokensIn = (arcs: readonly FlatArc[], of: readonly Cell[], counted: readonly Cell[]) =>
    of.reduce((sum, cell, at) => {
      const { count } = arcs[at];
      if (!cells.has(cell) || !counted.includes(cell)) return sum;
      return sum + (typeof count === "number" ? count : Infinity);
    }, 0);

  const bindings = new Set<Binding>();
  let isLossy = false;
  let hasRetries = false;
  let meetsOthers = false;
  for (const cell of cells) {
    const isFed = cell.producers.some((binding) => !sourceOf(binding, cell));
    if (isFed && !isStart(cell)) return undefined;
    for (const binding of cell.consumers) {
      const step = steps.get(binding);
      if (!step) continue;
      const taken = tokensIn(binding.mode.input, binding.inputs, step.inputs);
      const given = tokensIn(binding.mode.output, binding.outputs, step.outputs);
      if (given === 0) isLossy = true;
      else if (given !== taken || given === Infinity) return undefined;
      else bindings.add(binding);
      meetsOthers ||= given > 0 && step.inputs.length > 1 && !route.joins.has(step);
      hasRetries ||= from.place !== to.place && step.outputs.some(isStart);
    }
  }
  // The jobs that seem lost may be the others that are met, and lend their timestamps.
  if (isLossy && meetsOthers) return undefined;
  return { cells, bindings, isLossy, hasRetries };
}
