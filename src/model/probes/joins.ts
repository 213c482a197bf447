// Pairs the joins on a probe's route with the forks whose branches they join.

import { type FlatLaw, type FlatNet, NONE } from "../flat/types.ts";
import { type Binding, type Cell, closure } from "./flow-graph.ts";

/** About the most cells that are visited for all joins together, and the least for each branch. */
const SEARCH_BUDGET = 1_000_000;
const LEAST_SEARCH = 100;

/** What a binding does with the jobs on a route. */
export interface Step {
  readonly binding: Binding;
  /** The inputs that can bring a timestamp. A join goes on with that of the first. */
  readonly inputs: readonly Cell[];
  /** The outputs that get it. */
  readonly outputs: readonly Cell[];
}

export interface Pairing {
  /** The joins whose inputs are all parts of one job. */
  readonly joins: ReadonlySet<Step>;
  /** The forks whose branches are all joined. */
  readonly forks: ReadonlySet<Step>;
}

/** `left` numbers the cells as a depth-first search leaves them, which shows the arcs that go back. */
export function pairJoins(
  steps: ReadonlyMap<Binding, Step>,
  left: ReadonlyMap<Cell, number>,
): Pairing {
  const all = [...steps.values()];
  const candidates = all.filter(({ inputs }) => inputs.length > 1);
  const most = Math.max(LEAST_SEARCH, SEARCH_BUDGET / (4 * candidates.length));
  const stepsInto = (cell: Cell): Step[] =>
    cell.producers
      .flatMap((binding) => steps.get(binding) ?? [])
      .filter(({ outputs }) => outputs.includes(cell));
  const earlier = (cell: Cell): Cell[] =>
    stepsInto(cell)
      .flatMap(({ inputs }) => inputs)
      .filter((input) => (left.get(input) ?? 0) > (left.get(cell) ?? 0));

  /** By fork: its outputs that meet another again. */
  const joined = new Map<Step, Set<Cell>>();
  const shareFork = (one: ReadonlySet<Cell>, other: ReadonlySet<Cell>): boolean => {
    let isShared = false;
    for (const cell of one) {
      for (const fork of other.has(cell) ? [] : stepsInto(cell)) {
        const siblings = fork.outputs.filter((output) => other.has(output) && !one.has(output));
        if (siblings.length === 0) continue;
        joined.set(fork, new Set([...(joined.get(fork) ?? []), cell, ...siblings]));
        isShared = true;
      }
    }
    return isShared;
  };
  const joins = candidates.filter(({ inputs }) => {
    const [first, ...others] = inputs.map((input) => closure([input], earlier, most));
    return others.filter((other) => shareFork(first, other)).length === others.length;
  });
  const forks = all.filter((step) => joined.get(step)?.size === step.outputs.length);
  return { joins: new Set(joins), forks: new Set(forks) };
}

/** Whether a branch before this join can hold several jobs and let them out in another order. */
export function mayOvertake(net: FlatNet, steps: ReadonlyMap<Binding, Step>, join: Step): boolean {
  const stepsOf = (bindings: readonly Binding[]): Step[] =>
    bindings.flatMap((binding) => steps.get(binding) ?? []);
  const earlier = (cell: Cell): Cell[] => stepsOf(cell.producers).flatMap(({ inputs }) => inputs);
  const branches = join.inputs.map((input) => closure([input], earlier, LEAST_SEARCH));
  const keepsOrder = (queue: number): boolean =>
    queue === NONE || (net.queues[queue].discipline === "FCFS" && net.queues[queue].servers === 1);
  const isFixed = (law: FlatLaw | undefined): boolean => law?.kind === "deterministic";
  const reorders = (cell: Cell): boolean => {
    const { queue, holdings } = net.places[cell.place];
    const onward = stepsOf(cell.consumers).filter((step) => step !== join);
    const isParallel = ({ binding }: Step): boolean => {
      const { kind, servers, queue } = net.transitions[binding.transition];
      return (
        kind !== "immediate" &&
        !isFixed(binding.mode.delay) &&
        (queue === NONE ? servers > 1 : !keepsOrder(queue))
      );
    };
    const isServedInParallel =
      !keepsOrder(queue) && !holdings.every(({ service }) => isFixed(service));
    return isServedInParallel || onward.length > 1 || onward.some(isParallel);
  };
  return branches.some((own) =>
    [...own].some((cell) => !branches.every((other) => other.has(cell)) && reorders(cell)),
  );
}
