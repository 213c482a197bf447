import { ModeKind } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { Mode } from "../../compile/tables.ts";
import { LAST_ROUND } from "../../kernel/codes.ts";
import { explainingFaults } from "../../kernel/explain-fault.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { type FlatLaw, type FlatNet, NONE } from "../../model/flat/types.ts";
import { exponential } from "../../model/laws/exponential.ts";
import { isSequential } from "../../model/laws/index.ts";
import { ModelError } from "../../model/problem.ts";
import { STEPS_PER_CALL } from "../../parallel/protocol.ts";

/** The pilot looks at about this many counts in all, and at so many markings at most. */
const PILOT_COUNTS = 5e6;
const PILOT_MARKINGS = 30_000;
const LEAST_VISITS = 20;

/** A law that reads the marking is drawn once and then remembers the marking of that moment. */
function isMemoryless(law: FlatLaw | undefined): boolean {
  return law?.kind === exponential.kind && law.shift === 0 && typeof law.args[0] === "number";
}

/** Something that makes the future depend on more than the marking while it is under way. */
interface HiddenState {
  readonly name: string;
  isActive(tokens: Int32Array, kernel: Kernel): boolean;
}

function hiddenStatesOf({ net, layout, tables, firstMode }: CompiledNet): HiddenState[] {
  const users = usersOfQueues(net);
  const ofPlaces = net.places.flatMap(
    ({ name, queue, departure, holdings }, place): HiddenState[] => {
      const slots = layout.holdings[place];
      const found: HiddenState[] = [];
      if (departure !== "any" && slots.length > 1) {
        found.push({
          name,
          isActive: (tokens) => slots.filter((each) => tokens[each.tokens] > 0).length > 1,
        });
      }
      if (queue === NONE) return found;
      const { discipline } = net.queues[queue];
      const hidesOrder =
        discipline === "RR" || (users[queue] > 1 && discipline !== "IS" && discipline !== "PS");
      const remembering = slots.filter(
        (_, at) => hidesOrder || !isMemoryless(holdings[at].service),
      );
      return [
        ...found,
        { name, isActive: (tokens) => remembering.some(({ queued }) => tokens[queued] > 0) },
      ];
    },
  );
  const ofTransitions = net.transitions.flatMap(
    ({ name, kind, queue, modes }, index): HiddenState[] => {
      const [{ delay, output }] = modes;
      if (kind === "three-phase") {
        const isPlain =
          modes.length === 1 &&
          queue === NONE &&
          output.every(({ count }) => typeof count === "number");
        return isPlain && isMemoryless(delay)
          ? []
          : [{ name, isActive: (tokens) => tokens[layout.firings[index]] > 0 }];
      }
      return modes
        .map((_, at) => firstMode[index] + at)
        .filter((mode) => tables.modes[mode * Mode.size + Mode.kind] > ModeKind.exponential)
        .map((mode) => ({
          name,
          isActive: (_, { core, at }) => core.hasClocks(at.modes[mode]) !== 0,
        }));
    },
  );
  return [...ofPlaces, ...ofTransitions];
}

function usersOfQueues({ queues, places, transitions }: FlatNet): number[] {
  const users = queues.map(() => 0);
  for (const { queue, holdings } of places) if (queue !== NONE) users[queue] += holdings.length;
  for (const { queue, modes } of transitions) if (queue !== NONE) users[queue] += modes.length;
  return users;
}

/**
 * The marking, as counts by slot, that a pilot run enters most often among those in which the net
 * starts afresh. Throws a `ModelError` that explains why, if there is none.
 */
export function findRegeneration(compiled: CompiledNet, seed: number): Int32Array {
  const refusal = (why: string): ModelError =>
    new ModelError(
      `The regenerative method does not apply: ${why} Use batch means or replications.`,
    );
  const { net, tables } = compiled;
  const aged = net.transitions.filter(
    ({ ageMemory, modes }) => ageMemory && !modes.every(({ delay }) => isMemoryless(delay)),
  );
  if (aged.length > 0)
    throw refusal(
      `the age memory of ${listNames(aged.map(({ name }) => name))} outlasts every marking.`,
    );
  const traced = [
    ...net.places.filter(({ holdings }) => holdings.some(({ service }) => isSequential(service))),
    ...net.transitions.filter(({ modes }) => modes.some(({ delay }) => isSequential(delay))),
  ];
  if (traced.length > 0)
    throw refusal(
      `the delays of ${listNames(traced.map(({ name }) => name))} go in turn, and no marking says which is next.`,
    );

  const hiddenStates = hiddenStatesOf(compiled);
  const kernel = new Kernel(tables, { seed, replication: -1 });
  const visits = new Map<string, { tokens: Int32Array; count: number }>();
  const busy = new Set<string>();
  const markings = Math.max(100, Math.min(PILOT_MARKINGS, PILOT_COUNTS / tables.initial.length));
  for (let seen = 0; seen < markings; seen++) {
    const { time } = kernel.next();
    if (time === Infinity) throw refusal("the net deadlocks, so no marking keeps coming back.");
    explainingFaults(compiled, kernel, () => {
      while (kernel.advance(time, LAST_ROUND, STEPS_PER_CALL) === STEPS_PER_CALL);
    });
    const tokens = kernel.tokens();
    const active = hiddenStates.find(({ isActive }) => isActive(tokens, kernel));
    if (active) busy.add(active.name);
    else {
      const key = tokens.join();
      visits.set(key, { tokens, count: 1 + (visits.get(key)?.count ?? 0) });
    }
  }
  const [best] = [...visits.values()].sort((a, b) => b.count - a.count);
  if (best?.count >= LEAST_VISITS) return best.tokens;
  if (!best) {
    throw refusal(
      `in every marking of a pilot run, the future of ${listNames([...busy])} depended on more than the marking, such as the time that a delay has run.`,
    );
  }
  throw refusal(
    `in a pilot run no suitable marking came back more than ${best.count} times, and ${LEAST_VISITS} are needed.`,
  );
}
