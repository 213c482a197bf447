import type { Law } from "../../model/types.ts";
import { readNumbers } from "../companion.ts";
import type { ReadOptions } from "../format.ts";
import type { XmlElement } from "../xml.ts";

type Args = (attribute: (...names: string[]) => number) => Record<string, number>;

const LAWS = new Map<string, [kind: string, Args]>([
  ["Exponential", ["exponential", (get) => ({ rate: get("lambda") })]],
  // The schema says p1, and the simulator reads c.
  ["Deterministic", ["deterministic", (get) => ({ value: get("c", "p1") })]],
  ["Uniform", ["uniform", (get) => ({ min: get("min"), max: get("max") })]],
  ["Normal", ["normal", (get) => ({ mean: get("mean"), deviation: get("stdDev") })]],
  ["Gamma", ["gamma", (get) => ({ shape: get("alpha"), rate: get("lambda") })]],
  ["ChiSquare", ["gamma", (get) => ({ shape: get("freedom") / 2, rate: 0.5 })]],
]);

/** The service law of one colour of a queueing place. */
export function serviceLaw(place: XmlElement, colourRef: XmlElement, options: ReadOptions): Law {
  const name = colourRef.require("distribution-function");
  if (name === "DiscreteEmpirical") {
    const [values, weights] = ["valuesFile", "probabilitiesFile"].map((attribute) =>
      readNumbers(colourRef.require(attribute), options).map((value) => String(Math.max(0, value))),
    );
    if (values.length !== weights.length)
      place.fail(`has ${values.length} service times, but ${weights.length} probabilities.`);
    return { kind: "empirical", args: { values, weights } };
  }
  const [kind, args] =
    LAWS.get(name) ??
    place.fail(
      `has the service law ${name}. Those that can be read are ${[...LAWS.keys()].join(", ")} and DiscreteEmpirical.`,
    );
  const numbers = args((...names) =>
    colourRef.number(names.find((each) => colourRef.get(each)) ?? names[0]),
  );
  return {
    kind,
    args: Object.fromEntries(Object.entries(numbers).map(([key, value]) => [key, String(value)])),
  };
}
