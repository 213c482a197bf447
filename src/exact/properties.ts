// Checks the properties of a model on its untimed reachability graph.

import type { BehaviourOptions, Firing } from "../analysis/space/behaviour.ts";
import { firingOf } from "../analysis/space/behaviour.ts";
import { CtlChecker } from "../analysis/space/ctl-checker.ts";
import { explore } from "../analysis/space/explore.ts";
import type { FiringRules } from "../analysis/space/firing-rules.ts";
import { untimedRules } from "../analysis/space/untimed.ts";
import { checkedUntimedNet } from "../compile/prepare.ts";
import { atomsOf, type Ctl, type CtlAtom, parseCtl } from "../expression/ctl.ts";
import { ExpressionError } from "../expression/syntax.ts";
import { RULES } from "../model/flat/resolver.ts";
import { flatten } from "../model/flatten.ts";
import { ModelError } from "../model/problem.ts";
import type { Model } from "../model/types.ts";

export interface Check {
  readonly formula: string;
  /** Null if the net is unbounded or too large, and what was explored does not decide it. */
  readonly holds: boolean | null;
  /** A witness or a counterexample, if one firing sequence can be that. */
  readonly trace: readonly Firing[] | null;
  /** From this position on, the trace can repeat for ever. */
  readonly loopFrom?: number;
}

/** How far an unbounded net is searched for a witness, unless a limit is set. */
const MARKINGS_IF_UNBOUNDED = 200_000;

/** Of the marking in hand, which is given by its number. */
type Test = (marking: number) => boolean;

function testOf(
  atom: CtlAtom,
  rules: FiringRules,
  model: Model,
  set: ReadonlyMap<string, number> | undefined,
): Test {
  const { steps, compiled } = rules;
  if (atom.kind === "condition") {
    const { net, problems } = flatten(model, set, atom.source);
    const fault = problems.find(({ element, severity }) => element === "" && severity === "error");
    if (fault)
      throw new ExpressionError(
        fault.message.replace(/^The experiment has condition (".*"\. )?/, ""),
        atom.span,
      );
    const value = rules.value(
      compiled.layout.formula(net.condition ?? 0),
      { title: "A property", element: "" },
      "value",
      RULES.number,
    );
    return () => value() !== 0;
  }
  if (atom.kind === "enabled") {
    const { transition } = atom;
    const own = steps.filter(
      (step) => compiled.net.transitions[step.transition].name === transition.text,
    );
    if (own.length === 0)
      throw new ExpressionError(`There is no transition ${transition.text}.`, transition);
    return () =>
      own.some(
        (step) =>
          rules.isEnabled(step) &&
          !steps.some((rival) => rival.level > step.level && rules.isEnabled(rival)),
      );
  }
  if (atom.kind === "deadlock") return () => !steps.some((step) => rules.isEnabled(step));
  return atom.kind === "initial" ? (marking) => marking === 0 : () => true;
}

/** A formula that cannot be read has the reason in place of its check. */
export function checkEach(
  model: Model,
  set: ReadonlyMap<string, number> | undefined,
  formulas: readonly string[],
  options: BehaviourOptions = {},
): (Check | { readonly formula: string; readonly fault: string })[] {
  const { net } = checkedUntimedNet(model, set);
  const rules = untimedRules(net, options.priorities ?? false);
  const tests = new Map<CtlAtom, Test>();
  const parsed = formulas.map((source): Ctl | string => {
    try {
      const formula = parseCtl(source);
      for (const atom of atomsOf(formula)) tests.set(atom, testOf(atom, rules, model, set));
      return formula;
    } catch (error) {
      if (error instanceof ExpressionError)
        return `${error.message.replace(/\.$/, "")} (at character ${error.span.start + 1}).`;
      throw error;
    }
  });
  if (parsed.every((each) => typeof each === "string"))
    return parsed.map((fault, at) => ({ formula: formulas[at], fault }));
  let space = explore(rules, false, options);
  if (space.pumping)
    space = explore(rules, false, {
      ...options,
      maxMarkings: options.maxMarkings ?? MARKINGS_IF_UNBOUNDED,
      goesOnIfUnbounded: true,
    });
  const { store } = space;
  const checker = new CtlChecker(space, store.count, (atom) =>
    new Uint8Array(store.count).map((_, marking) => {
      store.read(marking, rules.marking);
      return Number(tests.get(atom)?.(marking));
    }),
  );
  return parsed.map((each, at) => {
    const formula = formulas[at];
    if (typeof each === "string") return { formula, fault: each };
    const holds = checker.holds(each);
    const evidence = holds === null ? undefined : checker.evidence(each, holds);
    return {
      formula,
      holds,
      trace: evidence?.edges.map((edge) => firingOf(net, rules.steps[space.step[edge]])) ?? null,
      loopFrom: evidence?.loopFrom,
    };
  });
}

/** Throws a `ModelError` if a formula cannot be read. */
export function checkAll(...args: Parameters<typeof checkEach>): Check[] {
  return checkEach(...args).map((each) => {
    if ("fault" in each)
      throw new ModelError(`The property "${each.formula}" cannot be checked. ${each.fault}`);
    return each;
  });
}
