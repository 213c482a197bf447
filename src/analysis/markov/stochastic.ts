// The firing rules of a net with their rates, from which its Markov chain is built.

import type { CompiledNet } from "../../compile/compile.ts";
import { conditionsOf } from "../../compile/conditions.ts";
import { JobClass, Mode } from "../../compile/tables.ts";
import { leavesOf } from "../../expression/formula.ts";
import { RULES } from "../../model/flat/resolver.ts";
import { contenderOf, type FlatLaw, NONE, type Value } from "../../model/flat/types.ts";
import { exponential } from "../../model/laws/exponential.ts";
import {
  type Changes,
  type ErrorSubject,
  FiringRules,
  ONE,
  type Step,
  TIMED,
} from "../space/firing-rules.ts";
import { analysedLaw, MOST_PHASES } from "./delay-laws.ts";
import { NotSolvableError } from "./not-solvable.ts";
import { phaseSteps, stopPhasesWithRace } from "./phases.ts";
import { type JobClassState, Stations } from "./queues.ts";

export interface StochasticNet {
  readonly rules: FiringRules;
  readonly stations: Stations;
}

/** Throws a `NotSolvableError` unless counts of tokens and firings are the state of a Markov chain. */
export function stochasticNet(compiled: CompiledNet, isLongRun: boolean): StochasticNet {
  const { net, layout, tables, firstMode } = compiled;
  const delays = [
    ...net.transitions.flatMap(({ modes }) => modes.flatMap(({ delay }) => delay ?? [])),
    ...net.places.flatMap(({ holdings }) => holdings.flatMap(({ service }) => service ?? [])),
  ];
  const threePhase = net.transitions.flatMap(({ kind, modes }) =>
    kind === "three-phase" ? modes : [],
  );
  const rules = new FiringRules(
    compiled,
    threePhase.length + delays.reduce((sum, law) => sum + mostPhaseSlots(law), 0),
  );
  const stations = new Stations(net, rules.marking);
  let nextSlot = layout.count;
  const takeSlots = (count: number): number => {
    nextSlot += count;
    return nextSlot - count;
  };

  const steps = net.transitions.flatMap((owner, transition) =>
    owner.modes.flatMap((own, mode): Step[] => {
      if (owner.kind === "race") return race(rules, transition, mode, takeSlots);
      const contender = contenderOf(owner, own);
      const start = rules.firing(transition, mode, contender.priority, owner.kind === "immediate");
      const weight = (value: Value): (() => number) =>
        rules.value(layout.formula(value), start, "weight", RULES.nonNegative);
      const chosen = { ...start, rate: weight(own.weight), weight: weight(contender.weight) };
      if (owner.kind === "immediate") return [chosen];

      if (own.output.some(({ count }) => typeof count !== "number")) {
        const cause = "fixes its output by the marking at its start, which a Markov chain forgets.";
        throw new NotSolvableError(`${start.title} ${cause}`, start.element);
      }
      const jobs = { slot: takeSlots(1), priority: own.priority };
      const outputBatch = tables.modes[(firstMode[transition] + mode) * Mode.size + Mode.batch];
      const end = completion(start, jobs, [jobs.slot, -1, ...rules.changesOf(outputBatch)]);
      return [
        { ...chosen, changes: [...start.changes, jobs.slot, 1] },
        ...served({ ...end, transition, mode, isCounted: true }, jobs, owner.queue, own.delay),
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
        priority,
      };
      const record = tables.jobClasses.subarray(JobClass.size * jobClass++);
      const changes = rules.changesIn(record[JobClass.moves], record[JobClass.movesEnd]);
      steps.push(...served(completion(who, jobs, changes), jobs, queue, service));
    });
  });

  /** The steps by which jobs come to their completion. */
  function served(
    end: Step,
    jobs: Omit<JobClassState, "rate">,
    queue: number,
    law: FlatLaw | undefined,
  ): Step[] {
    const delay = law ? analysedLaw(law, end) : [];
    const rate = Array.isArray(delay) && delay.length === 1 ? delay[0].ending : undefined;
    const working = stations.add(queue, { ...jobs, rate });
    if (rate !== undefined) return [{ ...end, rate: () => rate * working() }];
    const started = stations.started(queue, jobs.slot, !Array.isArray(delay));
    if (!Array.isArray(delay))
      return [{ ...end, general: { ...delay, clocks: started, keepsAge: true } }];
    return phaseSteps(rules, end, delay, takeSlots(delay.length - 1), {
      started,
      speed: () => working() / started(),
    });
  }

  stations.check(isLongRun);
  rules.setSteps(steps);
  return { rules, stations };
}

/** Enough for any law: one for each phase but the first, and one for the clocks of a race. */
function mostPhaseSlots({ kind, args }: FlatLaw): number {
  if (kind === "erlang") return typeof args[0] === "number" ? Math.min(args[0], MOST_PHASES) : 0;
  return kind === "hyper-exponential" ? args.length / 2 : 0;
}

function completion(
  { title, element }: ErrorSubject,
  { slot }: Pick<JobClassState, "slot">,
  changes: Changes,
): Step {
  return {
    title,
    element,
    transition: NONE,
    mode: NONE,
    isCounted: false,
    level: TIMED,
    atLeast: [{ slot, count: 1 }],
    below: [],
    guard: undefined,
    reads: [],
    changes,
    arcs: [],
    rate: ONE,
    weight: ONE,
  };
}

function race(
  rules: FiringRules,
  transition: number,
  mode: number,
  takeSlots: (count: number) => number,
): Step[] {
  const { marking, compiled } = rules;
  const { net, layout } = compiled;
  const { servers, modes, ageMemory } = net.transitions[transition];
  const step = rules.firing(transition, mode, TIMED);
  const { degree } = conditionsOf(net, layout, transition, modes[mode]);
  const allowed = rules.value(degree, step, "enabling degree", RULES.capacity);
  const busy = (): number => {
    let times = allowed();
    for (const { slot, count } of step.atLeast)
      times = Math.min(times, Math.floor(marking[slot] / count));
    return times === Infinity ? 1 : Math.min(times, servers);
  };
  const { delay: law } = modes[mode];
  if (law?.kind === exponential.kind && law.shift === 0) {
    const formula = layout.formula(law.args[0]);
    const each = rules.value(formula, step, "rate", RULES.nonNegative);
    return [
      {
        ...step,
        reads: [...step.reads, ...leavesOf(formula)],
        rate: servers === 1 ? each : () => busy() * each(),
      },
    ];
  }
  const delay = law ? analysedLaw(law, step) : [];
  const started = servers === 1 ? ONE : busy;
  const running = (): number => (rules.isEnabled(step) ? started() : 0);
  if (!Array.isArray(delay))
    return [{ ...step, general: { ...delay, clocks: running, keepsAge: ageMemory } }];
  const known = takeSlots(delay.length);
  const slots = delay.slice(1).map((_, at) => known + 1 + at);
  stopPhasesWithRace(rules, step, slots, known, running, ageMemory ? "age" : "enabling");
  return phaseSteps(rules, { ...step, changes: [...step.changes, known, -1] }, delay, known + 1, {
    started,
    speed: ONE,
  });
}
