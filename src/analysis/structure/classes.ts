// Tells which structural classes a net is in, such as marked graph or free choice.

import { type Unfolding, usersOf } from "./unfolding.ts";

export type NetClass =
  "state machine" | "marked graph" | "conflict-free" | "free choice" | "general";

/** Every class that the net is in, the narrowest first. */
export function classesOf(unfolding: Unfolding): NetClass[] {
  const { bindings, cells } = unfolding;
  const isOrdinary =
    cells.every(({ capacity }) => capacity === Infinity) &&
    bindings.every(
      ({ input, output, inhibitor, reads }) =>
        inhibitor.size + reads.length === 0 &&
        [...input.values(), ...output.values()].every((count) => count === 1),
    );
  if (!isOrdinary) return ["general"];
  const takers = usersOf(unfolding, ({ input }) => input.keys());
  const givers = usersOf(unfolding, ({ output }) => output.keys());
  const tests: [NetClass, boolean][] = [
    ["state machine", bindings.every(({ input, output }) => input.size === 1 && output.size === 1)],
    ["marked graph", [...takers, ...givers].every((users) => users.length === 1)],
    [
      "conflict-free",
      takers.every(
        (users, cell) => users.length < 2 || users.every(({ output }) => output.has(cell)),
      ),
    ],
    [
      "free choice",
      takers.every((users) => users.length < 2 || users.every(({ input }) => input.size === 1)),
    ],
  ];
  const classes = tests.flatMap(([name, holds]) => (holds ? name : []));
  return classes.length > 0 ? classes : ["general"];
}
