// Splits the markings of a net with general delays by whether the clock that runs in them has just started.

import { NONE } from "../../model/flat/types.ts";
import { GrowableArray, nodeCount } from "../graph.ts";
import { cellName } from "../names.ts";
import type { Step } from "../space/firing-rules.ts";
import { isVanishing, type StateSpace } from "../space/state-space.ts";
import type { Effort } from "./effort.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { type Chain, removeVanishing } from "./vanishing.ts";

/**
 * For n tangible markings, `chain` has 2n states. State 2i is marking i as it is entered with no clock older
 * than that moment, and its row says where the firing of its general step leads. State 2i + 1 is marking i
 * with the clock going on, and its row has the exponential rates.
 */
export interface SplitChain {
  readonly chain: Chain;
  /** By tangible marking: its number in the state space, and the general step whose clock runs in it, or NONE. */
  readonly markings: readonly number[];
  readonly clockIn: Int32Array;
}

function outsideTheClass({ rules }: StateSpace, [one, other]: readonly Step[]): NotSolvableError {
  const { net, layout } = rules.compiled;
  const marking = layout.holdings.flat().flatMap((holding) => {
    const tokens = rules.marking[holding.tokens] + (rules.marking[holding.queued] ?? 0);
    return tokens === 0 ? [] : `${tokens > 1 ? `${tokens} ` : ""}${cellName(net, holding)}`;
  });
  const who = other
    ? `${one.title} and ${other.title[0].toLowerCase()}${other.title.slice(1)} both have a delay under way`
    : `${one.title} has several delays under way`;
  return new NotSolvableError(
    `${who} in the marking ${marking.join(" + ") || "without tokens"}. An exact solution allows only one at a time that is not exponential, Erlang or hyper-exponential.`,
    one.element,
  );
}

export function splitAtRegenerations(space: StateSpace, effort: Effort): SplitChain {
  const { rules, store } = space;
  const { steps } = rules;
  const markings = [...Array(nodeCount(space)).keys()].filter(
    (marking) => !isVanishing(space, marking),
  );
  const clockIn = Int32Array.from(markings, (marking) => {
    store.read(marking, rules.marking);
    const running = [...space.step.subarray(space.first[marking], space.first[marking + 1])].filter(
      (step) => steps[step].general,
    );
    if (running.length > 1 || (steps[running[0]]?.general?.clocks() ?? 0) > 1)
      throw outsideTheClass(
        space,
        running.map((step) => steps[step]),
      );
    return running[0] ?? NONE;
  });
  const stateOf = new Int32Array(nodeCount(space)).fill(NONE);
  for (const [state, marking] of markings.entries()) stateOf[marking] = state;

  // A node is a marking, with the clock that has run on up to it. The tangible ones are all there, in order,
  // but for a vanishing initial marking, which must come first.
  const nodes: [marking: number, clock: number][] = stateOf[0] === NONE ? [[0, NONE]] : [];
  const firstTangible = nodes.length;
  const vanishingNodes = new Map(firstTangible ? [[`0 ${NONE}`, 0]] : []);
  for (const [state, marking] of markings.entries())
    nodes.push([marking, NONE], [marking, clockIn[state]]);
  const nodeAt = (marking: number, clock: number): number => {
    if (clock !== NONE) store.read(marking, rules.marking);
    const goesOn = clock !== NONE && (steps[clock].general?.clocks() ?? 0) > 0;
    if (clock !== NONE && !goesOn && steps[clock].general?.keepsAge)
      throw new NotSolvableError(
        `${steps[clock].title} can be interrupted and has age memory, which an exact solution allows only with exponential phases.`,
        steps[clock].element,
      );
    const state = stateOf[marking];
    if (state !== NONE)
      return firstTangible + 2 * state + Number(goesOn && clockIn[state] === clock);
    const key = `${marking} ${goesOn ? clock : NONE}`;
    if (!vanishingNodes.has(key))
      vanishingNodes.set(key, nodes.push([marking, goesOn ? clock : NONE]) - 1);
    return vanishingNodes.get(key) ?? 0;
  };

  const [first, target, step] = [0, 1, 2].map(() => new GrowableArray(Int32Array));
  const rate = new GrowableArray(Float64Array);
  first.push(0);
  for (const [node, [marking, clock]] of nodes.entries()) {
    const isFiring = stateOf[marking] !== NONE && (node - firstTangible) % 2 === 0;
    for (let edge = space.first[marking]; edge < space.first[marking + 1]; edge++) {
      if ((steps[space.step[edge]].general !== undefined) !== isFiring) continue;
      target.push(nodeAt(space.target[edge], clock));
      step.push(space.step[edge]);
      rate.push(space.rate[edge]);
    }
    first.push(target.length);
  }
  const split = {
    ...space,
    first: first.view(),
    target: target.view(),
    step: step.view(),
    rate: rate.view(),
  };
  return { chain: removeVanishing(split, effort), markings, clockIn };
}
