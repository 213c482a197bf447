// The firing rules of an exponential net with their rates, from which its Markov chain is built.

import type { CompiledNet } from "../../compile/compile.ts";
import { conditionsOf } from "../../compile/conditions.ts";
import { JobClass, Mode } from "../../compile/tables.ts";
import { leavesOf } from "../../expression/formula.ts";
import { RULES } from "../../model/flat/resolver.ts";
import { type FlatLaw, NONE, type Value } from "../../model/flat/types.ts";
import { exponential } from "../../model/laws/exponential.ts";
import { lawNamed } from "../../model/laws/index.ts";
import {
  type Changes,
  type ErrorSubject,
  FiringRules,
  ONE,
  type Step,
  TIMED,
} from "../space/firing-rules.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { type JobClassState, Stations } from "./queues.ts";

export interface StochasticNet {
  readonly rules: FiringRules;
  readonly stations: Stations;
}

/** Throws a `NotSolvableError` unless counts of tokens and firings are the state of a Markov chain. */
export function stochasticNet(compiled: CompiledNet, isLongRun: boolean): StochasticNet {
  const { net, layout, tables, firstMode } = compiled;
  const phased = net.transitions.flatMap(({ kind, modes }) =>
    kind === "three-phase" ? modes : [],
  );
  const rules = new FiringRules(compiled, phased.length);
  const stations = new Stations(net, rules.marking);
  let nextSlot = layout.count;

  const steps = net.transitions.flatMap((owner, transition) =>
    owner.modes.flatMap((own, mode): Step[] => {
      if (owner.kind === "race") return [race(rules, transition, mode)];
      const start = rules.firing(transition, mode, owner.priority, owner.kind === "immediate");
      const weight = (value: Value): (() => number) =>
        rules.value(layout.formula(value), start, "weight", RULES.nonNegative);
      const chosen = { ...start, rate: weight(own.weight), weight: weight(owner.weight) };
      if (owner.kind === "immediate") return [chosen];

      if (own.output.some(({ count }) => typeof count !== "number")) {
        const cause = "fixes its output by the marking at its start, which a Markov chain forgets.";
        throw new NotSolvableError(`${start.title} ${cause}`, start.element);
      }
      const jobs = { slot: nextSlot++, rate: fixedRate(own.delay, start), priority: own.priority };
      const outputBatch = tables.modes[(firstMode[transition] + mode) * Mode.size + Mode.batch];
      const end = completion(start, jobs, owner.queue, [
        jobs.slot,
        -1,
        ...rules.changesOf(outputBatch),
      ]);
      return [
        { ...chosen, changes: [...start.changes, jobs.slot, 1] },
        { ...end, transition, mode, isCounted: true },
      ];
    }),
  );

  // The job classes of places come first in the tables, in the order of the net.
  let jobClass = 0;
  net.places.forEach(({ name, element, holdings, queue, departure }, place) => {
    const who = { title: `Place ${name}`, element };
    if (departure !== "any" && holdings.length > 1) {
      const cause = "keeps several colours in line, and counts of tokens do not say which is next.";
      throw new NotSolvableError(`${who.title} ${cause}`, element);
    }
    holdings.forEach(({ service, priority }, at) => {
      if (!service) return;
      const jobs = {
        slot: layout.holdings[place][at].queued,
        rate: fixedRate(service, who),
        priority,
      };
      const record = tables.jobClasses.subarray(JobClass.size * jobClass++);
      const changes = rules.changesIn(record[JobClass.moves], record[JobClass.movesEnd]);
      steps.push(completion(who, jobs, queue, changes));
    });
  });

  function completion(
    who: ErrorSubject,
    jobs: JobClassState,
    queue: number,
    changes: Changes,
  ): Step {
    return {
      title: who.title,
      element: who.element,
      transition: NONE,
      mode: NONE,
      isCounted: false,
      level: TIMED,
      atLeast: [{ slot: jobs.slot, count: 1 }],
      below: [],
      guard: undefined,
      reads: [],
      changes,
      arcs: [],
      rate: stations.add(queue, jobs),
      weight: ONE,
    };
  }

  stations.check(isLongRun);
  rules.setSteps(steps);
  return { rules, stations };
}

function race(rules: FiringRules, transition: number, mode: number): Step {
  const { marking, compiled } = rules;
  const { net, layout } = compiled;
  const { servers, modes } = net.transitions[transition];
  const step = rules.firing(transition, mode, TIMED);
  const formula = layout.formula(rateOf(modes[mode].delay, step));
  const each = rules.value(formula, step, "rate", RULES.nonNegative);
  const reads = [...step.reads, ...leavesOf(formula)];
  if (servers === 1) return { ...step, reads, rate: each };
  const { degree } = conditionsOf(net, layout, transition, modes[mode]);
  const allowed = rules.value(degree, step, "enabling degree", RULES.capacity);
  const rate = (): number => {
    let times = allowed();
    for (const { slot, count } of step.atLeast)
      times = Math.min(times, Math.floor(marking[slot] / count));
    return (times === Infinity ? 1 : Math.min(times, servers)) * each();
  };
  return { ...step, reads, rate };
}

function rateOf(law: FlatLaw | undefined, { title, element }: ErrorSubject): Value {
  if (law?.kind === exponential.kind && law.shift === 0) return law.args[0];
  const label =
    law?.kind === exponential.kind ? "Shifted exponential" : lawNamed(law?.kind ?? "").label;
  throw new NotSolvableError(
    `${title} has the delay law ${label}, and an exact solution needs exponential delays.`,
    element,
  );
}

/** Unlike a race, a job draws its delay once. */
function fixedRate(law: FlatLaw | undefined, who: ErrorSubject): number {
  const rate = rateOf(law, who);
  if (typeof rate === "number") return rate;
  const cause =
    "takes its rate from the marking at the start of a delay, which a Markov chain forgets.";
  throw new NotSolvableError(`${who.title} ${cause}`, who.element);
}
