import { compile } from "../../compile/compile.ts";
import { type FlatNet, NONE } from "../../model/flat/types.ts";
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

/** With `priorities`, races wait for all else, and the highest priority goes first. */
export function untimedRules(net: FlatNet, priorities: boolean): FiringRules {
  const rules = new FiringRules(compile(untimedNet(net)));
  rules.setSteps(
    net.transitions.flatMap(({ kind, priority, modes }, index) => {
      const level = priorities && kind !== "race" ? priority : TIMED;
      return modes.map((_, mode) => rules.firing(index, mode, level));
    }),
  );
  return rules;
}
