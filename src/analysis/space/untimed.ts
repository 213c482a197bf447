import { compile } from "../../compile/compile.ts";
import { combine, leavesOf } from "../../expression/formula.ts";
import { contenderOf, type FlatMode, type FlatNet, NONE } from "../../model/flat/types.ts";
import { exponential } from "../../model/laws/exponential.ts";
import { FiringRules, TIMED } from "./firing-rules.ts";

/** The net without time: a firing is one step, a queueing place is a plain place, and tokens leave in any order. */
export function untimedNet(net: FlatNet): FlatNet {
  return {
    ...net,
    queues: [],
    probes: [],
    measures: [],
    places: net.places.map((place) => ({
      ...place,
      queue: NONE,
      departure: "any",
      holdings: place.holdings.map((holding) => ({ ...holding, service: undefined })),
    })),
    transitions: net.transitions.map((transition) => ({
      ...transition,
      kind: "race",
      queue: NONE,
      servers: 1,
      modes: transition.modes.map((mode) => ({ ...mode, delay: undefined })),
    })),
  };
}

/** A rate that counts a queue cannot be judged without time, in which no token is ever in one. */
function guardedByRate(mode: FlatMode): FlatMode {
  if (mode.delay?.kind !== exponential.kind) return mode;
  const [rate] = mode.delay.args;
  if (leavesOf(rate).some(({ inQueue }) => inQueue)) return mode;
  return { ...mode, guard: combine("&&", [mode.guard, combine("!=", [rate, 0])]) };
}

function haltedAtRateZero(net: FlatNet): FlatNet {
  const transitions = net.transitions.map((transition) =>
    transition.kind === "race"
      ? { ...transition, modes: transition.modes.map(guardedByRate) }
      : transition,
  );
  return { ...net, transitions };
}

/** With `priorities`, races wait for all else, the highest priority goes first, and a rate of 0 disables. */
export function untimedRules(net: FlatNet, priorities: boolean): FiringRules {
  const rules = new FiringRules(compile(untimedNet(priorities ? haltedAtRateZero(net) : net)));
  rules.setSteps(
    net.transitions.flatMap((transition, index) => {
      const isRanked = priorities && transition.kind !== "race";
      return transition.modes.map((mode, at) =>
        rules.firing(index, at, isRanked ? contenderOf(transition, mode).priority : TIMED),
      );
    }),
  );
  return rules;
}
