// Finds the step of the time-stepped protocol, which runs as windows no wider than a step.

import type { CompiledNet } from "../../compile/compile.ts";
import type { FlatLaw } from "../../model/flat/types.ts";
import { lawNamed } from "../../model/laws/index.ts";

/** A delay that is this many steps long is taken for no multiple at all. */
const MOST_STEPS = 1e6;

/** The values that a law can take, or the first two of an endless row; undefined if they are not fixed ones. */
function valuesOf({ kind, args, shift }: FlatLaw): number[] | undefined {
  if (typeof shift !== "number" || !args.every((arg) => typeof arg === "number")) return undefined;
  const step = lawNamed(kind).step?.(args);
  if (step) return [step + shift, 2 * step + shift];
  const { atoms = [] } = lawNamed(kind).shape(Float64Array.from(args));
  const isDiscrete =
    Math.abs(atoms.reduce((sum, { probability }) => sum + probability, 0) - 1) < 1e-9;
  return isDiscrete ? atoms.map(({ value }) => value + shift) : undefined;
}

/** Euclid's algorithm, with a tolerance for rounding. */
function commonStep(a: number, b: number): number {
  const tolerance = 1e-9 * Math.max(a, b);
  let [larger, smaller] = [a, b];
  while (smaller > tolerance) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

/** The longest step that all delays are multiples of, or why there is none. */
export function findStep({ net }: CompiledNet): { step: number } | { why: string } {
  const sharing = net.queues.find(({ discipline }) => discipline === "PS");
  if (sharing)
    return {
      why: `queue ${sharing.name} shares its processor, which stretches service times by any factor.`,
    };
  const delays = [
    ...net.places.flatMap(({ name, holdings }) =>
      holdings.map(({ service }) => ({ name, law: service })),
    ),
    ...net.transitions.flatMap(({ name, modes }) =>
      modes.map(({ delay }) => ({ name, law: delay })),
    ),
  ].flatMap(({ name, law }) => (law ? { name, values: valuesOf(law) } : []));
  const quanta = net.queues.flatMap(({ name, quantum }) =>
    quantum < Infinity ? { name, values: [quantum] } : [],
  );
  let [step, longest] = [0, 0];
  for (const { name, values } of [...delays, ...quanta]) {
    if (!values) return { why: `the delay of ${name} is not one of a few fixed values.` };
    step = values.reduce(commonStep, step);
    longest = values.reduce((most, value) => Math.max(most, value), longest);
    if (longest > MOST_STEPS * step)
      return { why: `the delay of ${name} and those before it are multiples of no common step.` };
  }
  return { step: step || 1 };
}

export function stepRefusal(compiled: CompiledNet): string | undefined {
  const found = findStep(compiled);
  return "why" in found ? found.why : undefined;
}
