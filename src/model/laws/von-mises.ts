import { clamped } from "./clamped.ts";

/** An angle between -pi and pi, centred on 0. */
export const vonMises = clamped({
  kind: "von-mises",
  label: "Von Mises",
  fields: [{ name: "concentration", label: "Concentration", range: "positive", initial: "2" }],
  // Under the envelope 1 - cos x >= 2 (x / pi)^2, or a flat one where that is the closer.
  draw(random, { 0: concentration }) {
    const isFlat = concentration < 0.5;
    for (;;) {
      const z = isFlat ? 0 : random.normal();
      const x = Math.PI * (isFlat ? 2 * random.uniform() - 1 : z / (2 * Math.sqrt(concentration)));
      if (Math.abs(x) > Math.PI) continue;
      if (random.exponential() > concentration * versine(x) - (z * z) / 2) return x;
    }
  },
  height: (x, args) => Math.exp(-args[0] * versine(x)),
  support({ 0: concentration }) {
    const reach = Math.min(Math.PI, 8 / Math.sqrt(concentration));
    return [-reach, reach];
  },
});

/** 1 - cos x by its series, since the last bit of `Math.cos` differs between JavaScript engines. */
function versine(x: number): number {
  let sum = 0;
  for (let n = 28; n > 0; n -= 2) sum = ((x * x) / (n * (n - 1))) * (1 - sum);
  return sum;
}
