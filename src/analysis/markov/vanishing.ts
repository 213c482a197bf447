import { listNames } from "../../model/flat/list-names.ts";
import { ModelError } from "../../model/problem.ts";
import { Components, GrowableArray, nodeCount, type RatedGraph } from "../graph.ts";
import { grouped } from "../progress.ts";
import { isVanishing, type StateSpace } from "../space/state-space.ts";
import type { Effort } from "./effort.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { leavingRate, ProbabilityFlow } from "./probability-flow.ts";

const MOST_ENTRIES = 4e7;
/** Stands for the rate of a path of immediate transitions that is too unlikely for a number to hold. */
const LEAST_RATE = 1e-300;

/** The continuous-time chain on the tangible markings. */
export interface Chain extends RatedGraph {
  readonly initial: Float64Array;
  /** By marking, from probabilities by state: those, and how often each vanishing marking is passed. */
  lift(probability: Float64Array): { mass: Float64Array; error: number };
  /** The relative error of a result that comes from those of the rates. */
  readonly error: number;
}

/** Sparse rows over the tangible states, written one after another. */
export class Rows {
  readonly target = new GrowableArray(Int32Array);
  readonly rate = new GrowableArray(Float64Array);
  private readonly position: Int32Array;
  private start = 0;

  constructor(states: number) {
    this.position = new Int32Array(states).fill(-1);
  }

  /** Ends the row in hand, and returns where the next one starts. */
  next(): number {
    this.start = this.target.length;
    if (this.start <= MOST_ENTRIES) return this.start;
    throw new NotSolvableError(
      `The Markov chain has more than ${grouped(MOST_ENTRIES)} transitions, the limit.`,
    );
  }

  add(state: number, rate: number): void {
    if (this.position[state] >= this.start) this.rate.items[this.position[state]] += rate;
    else {
      this.position[state] = this.target.length;
      this.target.push(state);
      this.rate.push(Math.max(rate, LEAST_RATE));
    }
  }
}

export function removeVanishing(space: StateSpace, effort: Effort): Chain {
  const { first, target, rate } = space;
  const markings = nodeCount(space);
  const stateOf = new Int32Array(markings);
  let states = 0;
  for (let node = 0; node < markings; node++)
    stateOf[node] = isVanishing(space, node) ? -1 : states++;
  const initial = new Float64Array(states);
  // A share of error in the rates of one marking moves no probability by more than twice that share.
  let error = 2 * Number.EPSILON * markings;
  if (states === markings) {
    const lift: Chain["lift"] = (mass) => ({ mass, error: 0 });
    return { first, target, rate, initial: initial.fill(1, 0, 1), lift, error };
  }

  effort.progress(`Removing ${grouped(markings - states)} vanishing markings`);
  const components = new Components(space, (node) => stateOf[node] < 0);
  const flow = new ProbabilityFlow(space, components, effort);
  // By vanishing marking: the range of `exits` that says in which tangible ones it ends up.
  const exits = new Rows(states);
  const [start, end] = [new Int32Array(markings), new Int32Array(markings)];
  // The relative error of those that lie behind loops, and the largest in the row in hand.
  const exitError = new Float32Array(markings);
  let rowError = 0;
  const arrive = (rows: Rows, node: number, share: number): void => {
    rowError = Math.max(rowError, exitError[node]);
    if (stateOf[node] >= 0) rows.add(stateOf[node], share);
    for (let at = start[node]; at < end[node]; at++)
      rows.add(exits.target.items[at], share * exits.rate.items[at]);
  };
  const leave = (rows: Rows, node: number, time: number, component?: number): void => {
    for (let edge = first[node]; edge < first[node + 1]; edge++) {
      if (components.of[target[edge]] !== component) arrive(rows, target[edge], time * rate[edge]);
    }
  };

  const isEntry = new Uint8Array(markings).fill(1, 0, 1);
  for (let node = 0; node < markings; node++) {
    for (let edge = first[node]; edge < first[node + 1]; edge++) {
      if (components.of[target[edge]] !== components.of[node]) isEntry[target[edge]] = 1;
    }
  }
  for (let component = 0; component < components.count; component++) {
    const members = components.members(component);
    if (components.isClosed(component)) throw timelessTrap(space, members);
    const solve = members.length > 1 ? flow.solver(component) : undefined;
    for (let entry = 0; entry < members.length; entry++) {
      const node = members[entry];
      if (!isEntry[node]) continue;
      const from = exits.next();
      const visits = solve?.(new Float64Array(members.length).fill(1, entry, entry + 1));
      rowError = 0;
      for (let at = 0; at < members.length; at++)
        leave(
          exits,
          members[at],
          visits ? visits.time[at] : 1 / leavingRate(space, node),
          component,
        );
      exitError[node] = rowError + (visits?.error ?? 0);
      start[node] = from;
      end[node] = exits.next();
    }
  }

  const rows = new Rows(states);
  const firstOfRow = new Int32Array(states + 1);
  for (let node = 0; node < markings; node++) {
    if (stateOf[node] < 0) continue;
    rowError = 0;
    leave(rows, node, 1);
    error += 2 * rowError;
    firstOfRow[stateOf[node] + 1] = rows.next();
  }
  if (stateOf[0] >= 0) initial[0] = 1;
  for (let at = start[0]; at < end[0]; at++) initial[exits.target.items[at]] = exits.rate.items[at];
  error += exitError[0];
  const lift = lifter(space, stateOf, flow);
  const graph = { first: firstOfRow, target: rows.target.view(), rate: rows.rate.view() };
  checkUnderflow(graph);
  return { ...graph, initial, lift, error };
}

/** A rate that has underflowed does no harm, unless it is the only way out of some markings. */
function checkUnderflow({ first, target, rate }: RatedGraph): void {
  const isLost = (own: number): boolean => own < 1e30 * LEAST_RATE;
  if (!rate.some(isLost)) return;
  const kept = target.slice();
  for (let state = 0; state + 1 < first.length; state++) {
    for (let edge = first[state]; edge < first[state + 1]; edge++)
      if (isLost(rate[edge])) kept[edge] = state;
  }
  const closedClasses = (components: Components): number =>
    [...Array(components.count).keys()].filter((each) => components.isClosed(each)).length;
  const [all, without] = [target, kept].map((own) => new Components({ first, target: own }));
  if (closedClasses(without) === closedClasses(all)) return;
  throw new NotSolvableError(
    "Some markings are left only by a path of immediate transitions that is too unlikely for a number to hold. Bring their weights closer together.",
  );
}

function lifter(
  { first, target, rate }: StateSpace,
  stateOf: Int32Array,
  flow: ProbabilityFlow,
): Chain["lift"] {
  return (probability) => {
    const mass = new Float64Array(stateOf.length);
    stateOf.forEach((state, node) => {
      for (let edge = first[node]; state >= 0 && edge < first[node + 1]; edge++)
        mass[target[edge]] += probability[state] * rate[edge];
    });
    const error = flow.spread(mass);
    stateOf.forEach((state, node) => {
      if (state >= 0) mass[node] = probability[state];
    });
    return { mass, error };
  };
}

function timelessTrap({ first, step, rules }: StateSpace, members: Int32Array): ModelError {
  const indices = new Set<number>();
  for (const node of members) {
    for (const each of step.subarray(first[node], first[node + 1]))
      indices.add(rules.steps[each].transition);
  }
  const culprits = [...indices].map((index) => rules.compiled.net.transitions[index]);
  const names = listNames(culprits.map(({ name }) => name));
  return new ModelError(
    `Time stops: the net can reach markings in which ${names} can only fire for ever without delay. Give the loop a delay or a way out.`,
    culprits[0].element,
  );
}
