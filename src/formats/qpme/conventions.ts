// What the QPME reader and writer share: the names of laws, and the drawing's scale.

/** The laws that QPME gives by numbers alone: its name, ours, and its attributes in our order. */
export const PLAIN_LAWS: readonly (readonly [name: string, kind: string, ...string[]])[] = [
  ["Exponential", "exponential", "lambda"],
  ["Deterministic", "deterministic", "c"],
  ["Uniform", "uniform", "min", "max"],
  ["Normal", "normal", "mean", "stdDev"],
  ["Gamma", "gamma", "alpha", "lambda"],
  ["Gamma", "erlang", "alpha", "lambda"],
  ["Beta", "beta", "alpha", "beta"],
  ["StudentT", "student-t", "freedom"],
  ["VonMises", "von-mises", "freedom"],
  ["Logarithmic", "logarithmic", "p"],
  ["ExponentialPower", "exponential-power", "tau"],
  ["Hyperbolic", "hyperbolic", "alpha", "beta"],
  ["BreitWigner", "breit-wigner", "mean", "gamma", "cut"],
  ["BreitWignerMeanSquare", "breit-wigner-square", "mean", "gamma", "cut"],
];

/** QPME draws no multiplicities or laws, so its nodes stand too close for ours. */
export const SCALE = 1.5;
