import type { Model } from "../model/types.ts";

/** The same net without its LPs, and in an order that says nothing about who is whose neighbour. */
export function shuffled(model: Model): Model {
  let state = 1;
  const keyed = model.elements
    .filter(({ type }) => type !== "lp")
    .map((element) => {
      state = (state * 48_271) % 2_147_483_647;
      return { element, key: state };
    });
  return { ...model, elements: keyed.sort((a, b) => a.key - b.key).map(({ element }) => element) };
}
