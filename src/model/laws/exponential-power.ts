import { exp, log } from "../../expression/portable.ts";
import { clamped } from "./clamped.ts";
import { standardGamma } from "./gamma.ts";

/** Its density is in proportion to exp(-|x|^power). */
export const exponentialPower = clamped({
  kind: "exponential-power",
  label: "Exponential power",
  fields: [{ name: "power", label: "Power", range: "positive", initial: "2" }],
  conflict: ({ 0: power }) =>
    power >= 1 ? undefined : `power ${power}. The power must be 1 or more.`,
  draw: (random, { 0: power }) =>
    (2 * random.uniform() - 1) * exp(log(standardGamma(random, 1 + 1 / power)) / power),
  height: (x, args) => Math.exp(-(Math.abs(x) ** args[0])),
  support: ({ 0: power }) => [-(14 ** (1 / power)), 14 ** (1 / power)],
});
