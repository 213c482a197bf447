// The behavioural properties of the untimed net: deadlocks, bounds, liveness and reversibility.

import type { FlatNet } from "../../model/flat/types.ts";
import type { Id, Path } from "../../model/types.ts";
import { Components, nodeCount } from "../graph.ts";
import { cellName, firingName } from "../names.ts";
import { type ExploreOptions, explore } from "./explore.ts";
import type { Step } from "./firing-rules.ts";
import { pathTo, type StateSpace, stepsAlong } from "./state-space.ts";
import { untimedRules } from "./untimed.ts";

export const MOST_DRAWN = 60;
const DEADLOCKS_SHOWN = 10;

export interface Firing {
  readonly name: string;
  readonly transition: Path;
  readonly mode: Id;
}

/** Tokens of one colour in one place. */
export interface Tokens {
  readonly name: string;
  readonly place: Path;
  readonly colour: Id | undefined;
  readonly tokens: number;
}

export interface SmallGraph {
  readonly markings: readonly (readonly Tokens[])[];
  readonly edges: readonly { from: number; to: number; firing: Firing }[];
}

/** What only the whole graph can tell. */
export interface Verdicts {
  readonly bounds: readonly Tokens[];
  /** Those that never fire, and those that can but may lose the chance for good. */
  readonly dead: readonly Pick<Firing, "name" | "transition">[];
  readonly notLive: Verdicts["dead"];
  readonly live: boolean;
  readonly reversible: boolean;
}

export interface Behaviour {
  readonly priorities: boolean;
  /** All three count what was found, which is all there is only if there are `verdicts`. */
  readonly markings: number;
  readonly firings: number;
  readonly deadMarkings: number;
  /** The nearest few, each with a shortest sequence that leads to it. */
  readonly deadlocks: readonly { marking: readonly Tokens[]; sequence: readonly Firing[] }[];
  readonly verdicts?: Verdicts;
  readonly unbounded?: {
    /** With what each turn of the cycle adds. */
    readonly places: readonly Tokens[];
    readonly prefix: readonly Firing[];
    readonly cycle: readonly Firing[];
  };
  readonly graph?: SmallGraph;
}

export interface BehaviourOptions extends ExploreOptions {
  readonly priorities?: boolean;
}

export function firingOf(net: FlatNet, { transition, mode }: Step): Firing {
  const { path, modes } = net.transitions[transition];
  return { name: firingName(net, transition, mode), transition: path, mode: modes[mode].id };
}

export function behaviourOf(net: FlatNet, options: BehaviourOptions = {}): Behaviour {
  const { priorities = false } = options;
  const rules = untimedRules(net, priorities);
  const space = explore(rules, false, options);
  const { first, target, store, pumping, isComplete } = space;
  const tokensIn = (marking: Int32Array): Tokens[] =>
    rules.compiled.layout.holdings.flat().map((holding) => ({
      name: cellName(net, holding),
      place: net.places[holding.place].path,
      colour: net.colours[holding.colour]?.id,
      tokens: marking[holding.tokens],
    }));
  const held = (marking: Int32Array): Tokens[] => tokensIn(marking).filter((t) => t.tokens > 0);
  const firing = (step: Step): Firing => firingOf(net, step);
  const gainOf = (cycle: readonly Step[], prefix: readonly Step[]): Int32Array => {
    rules.marking.set(rules.initial);
    for (const step of prefix) rules.fire(step);
    const start = rules.marking.slice();
    for (const step of cycle) rules.fire(step);
    return rules.marking.map((count, slot) => count - start[slot]);
  };
  const drawn = (): SmallGraph => {
    const nodes = [...Array(store.count).keys()];
    return {
      markings: nodes.map((node) => held(store.read(node))),
      edges: nodes.flatMap((from) =>
        [...target.subarray(first[from], first[from + 1])].map((to, at) => ({
          from,
          to,
          firing: firing(rules.steps[space.step[first[from] + at]]),
        })),
      ),
    };
  };

  const dead: number[] = [];
  for (let node = 0; node < nodeCount(space); node++) {
    if (first[node] === first[node + 1]) dead.push(node);
  }
  return {
    priorities,
    markings: store.count,
    firings: target.length,
    deadMarkings: dead.length,
    deadlocks: dead.slice(0, DEADLOCKS_SHOWN).map((node) => ({
      marking: held(store.read(node)),
      sequence: stepsAlong(space, pathTo(space, node)).map(firing),
    })),
    verdicts: isComplete ? { bounds: tokensIn(space.most), ...liveness(net, space) } : undefined,
    unbounded: pumping && {
      places: held(gainOf(pumping.cycle, pumping.prefix)),
      prefix: pumping.prefix.map(firing),
      cycle: pumping.cycle.map(firing),
    },
    graph: isComplete && store.count <= MOST_DRAWN ? drawn() : undefined,
  };
}

/** A transition is live if it fires in every component that cannot be left. */
function liveness(net: FlatNet, space: StateSpace): Omit<Verdicts, "bounds"> {
  const { first, step, rules } = space;
  const components = new Components(space);
  const fires = new Uint8Array(net.transitions.length);
  for (let edge = 0; edge < step.length; edge++) fires[rules.steps[step[edge]].transition] = 1;
  const lastSeenIn = new Int32Array(fires.length).fill(-1);
  const endsWithIt = new Int32Array(fires.length);
  let ends = 0;
  for (let component = 0; component < components.count; component++) {
    if (!components.isClosed(component)) continue;
    ends++;
    for (const node of components.members(component)) {
      for (let edge = first[node]; edge < first[node + 1]; edge++) {
        const { transition } = rules.steps[step[edge]];
        if (lastSeenIn[transition] !== component) endsWithIt[transition]++;
        lastSeenIn[transition] = component;
      }
    }
  }
  const those = (holds: (index: number) => boolean): Verdicts["dead"] =>
    net.transitions.flatMap(({ name, path }, at) => (holds(at) ? { name, transition: path } : []));
  return {
    dead: those((index) => fires[index] === 0),
    notLive: those((index) => fires[index] === 1 && endsWithIt[index] < ends),
    live: endsWithIt.every((count) => count === ends),
    reversible: components.count === 1,
  };
}
