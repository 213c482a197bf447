import fc from "fast-check";
import { expect, test } from "vitest";
import { prepare } from "../compile/prepare.ts";
import { evaluator } from "../expression/formula.ts";
import { OPERATORS } from "../expression/operators.ts";
import { law, modelOf, place, race, transition } from "../testing/net.ts";
import { Kernel } from "./kernel.ts";

const TOKENS = [0, 1, 2, 7, 1000];
const { tables } = prepare(
  modelOf(
    TOKENS.map((tokens, at) => place(`P${at}`, tokens)),
    transition("t", race(law("exponential", { rate: 1 })), "P1 -> P0"),
  ),
).compiled;

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 4 },
    fc.nat(TOKENS.length - 1).map((leaf) => ({ leaf })),
    fc.constantFrom(0, 1, 2, -3, 0.5, 1e300, Infinity),
    ...Array(4).fill(
      fc
        .constantFrom(...OPERATORS)
        .chain(([operator, { arity }]) =>
          fc
            .array(tie("formula"), { minLength: arity, maxLength: arity })
            .map((args) => ({ operator, args })),
        ),
    ),
  ),
}));

test("the code made for a formula gives what the expression language does, to the bit", () => {
  fc.assert(
    fc.property(fc.array(formula, { minLength: 20, maxLength: 20 }), (all) => {
      const { formulas, core, stateBuffer } = new Kernel(tables, { seed: 1, replication: 0 });
      const addresses = all.map((each) => formulas.add(each));
      formulas.compile();
      for (const [at, each] of all.entries()) {
        const { numbers } = stateBuffer.filledBy(() =>
          core.saveIntegral(core.newIntegral(addresses[at], 0, 0)),
        );
        expect(numbers[0]).toBe(evaluator(each, (slot) => () => tables.initial[slot])());
      }
    }),
    { seed: 18, numRuns: 100 },
  );
});
