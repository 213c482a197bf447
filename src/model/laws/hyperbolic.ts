import { clamped } from "./clamped.ts";
import type { LawArgs } from "./definition.ts";

/** How far the logarithm of the density at x lies below its peak. */
function drop(x: number, { 0: alpha, 1: beta }: LawArgs): number {
  return alpha * Math.sqrt(1 + x * x) - beta * x - Math.sqrt(alpha * alpha - beta * beta);
}

/** The two points at which it has dropped by `depth`. */
function flanks({ 0: alpha, 1: beta }: LawArgs, depth: number): [number, number] {
  const square = alpha * alpha - beta * beta;
  const least = Math.sqrt(square);
  const spread = alpha * Math.sqrt(depth * (depth + 2 * least));
  return [(beta * (least + depth) - spread) / square, (beta * (least + depth) + spread) / square];
}

/** Its density is in proportion to exp(-alpha sqrt(1 + x^2) + beta x). */
export const hyperbolic = clamped({
  kind: "hyperbolic",
  label: "Hyperbolic",
  fields: [
    { name: "alpha", label: "Alpha", range: "positive", initial: "2" },
    { name: "beta", label: "Beta", range: "any", initial: "1" },
  ],
  conflict: (args) =>
    Math.abs(args[1]) < args[0] && args[0] < 1e9 && Number.isFinite(flanks(args, 1)[1])
      ? undefined
      : `alpha ${args[0]} and beta ${args[1]}. Alpha must be below 1e9, and beta between -alpha and alpha.`,
  // The density is log-concave, so a flat top with tangents for tails lies over it.
  draw(random, args) {
    const [left, right] = flanks(args, 1);
    const tailAt = (x: number): number => 1 / ((args[0] * x) / Math.sqrt(1 + x * x) - args[1]);
    const [leftTail, rightTail] = [tailAt(left), tailAt(right)];
    const [from, to] = [left + leftTail / Math.E, right + rightTail / Math.E];
    for (;;) {
      const u = from + (to - from) * random.uniform();
      const beyond = u < left || u > right ? random.exponential() : -1;
      const x = u < left ? left + beyond * leftTail : u > right ? right + beyond * rightTail : u;
      if (random.exponential() > drop(x, args) - 1 - beyond) return x;
    }
  },
  height: (x, args) => Math.exp(-drop(x, args)),
  support: (args) => flanks(args, 14),
});
