import { describe, expect, it } from "vitest";
import { LAWS } from "./index.ts";

const OTHER_ARGUMENTS = {
  gamma: [3.5, 0.2],
  normal: [0.3, 1],
  triangular: [1, 1, 4],
  uniform: [5, 7],
  weibull: [2, 1.5],
  "hyper-exponential": [0.1, 2, 1, 9],
  empirical: [3, 1, 3, 1, 2, 5],
};

const cases = [...LAWS.values()].flatMap((law) =>
  [law.fields.flatMap((field) => field.initial).map(Number), OTHER_ARGUMENTS[law.kind]]
    .filter(Boolean)
    .map((args) => ({ law, args })),
);

/** The expectation of `of` up to `end`, by the midpoint rule. */
function expectation({ density, atoms = [] }, end, of) {
  const steps = 200_000;
  let sum = 0;
  for (let step = 0; density && step < steps; step++) {
    const x = ((step + 0.5) * end) / steps;
    sum += (of(x) * density(x) * end) / steps;
  }
  return atoms.reduce((total, atom) => total + of(atom.value) * atom.probability, sum);
}

describe.each(cases)("the shape of $law.kind $args", ({ law, args }) => {
  const shape = law.shape(args);

  it("has a total probability of 1 and the law's mean", () => {
    expect(expectation(shape, 40 * shape.reach, () => 1)).toBeCloseTo(1, 2);
    expect(expectation(shape, 40 * shape.reach, (x) => x) / law.mean(args)).toBeCloseTo(1, 2);
  });

  it("reaches past nineteen samples in twenty", () => {
    expect(expectation(shape, shape.reach, () => 1)).toBeGreaterThan(0.95);
  });
});
