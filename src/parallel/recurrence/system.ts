// Turns a stochastic marked graph into a system of (max, +) recurrences.

import type { CompiledNet } from "../../compile/compile.ts";
import { countsReadBy, hasCapacity, lawValues } from "../../compile/couplings.ts";
import { JobClass, Move } from "../../compile/tables.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { type FlatLaw, NONE } from "../../model/flat/types.ts";
import { deterministic } from "../../model/laws/bounded.ts";
import { replay } from "../../model/laws/trace.ts";
import { ModelError } from "../../model/problem.ts";

/** The longest that one stage's end times must be kept, in firings. */
const MOST_TOKENS = 10_000;

/** A transition, or the queue of a queueing place: something that happens a first, second and k-th time. */
export interface Stage {
  /** What draws its delays; undefined for an immediate transition. */
  readonly draws: { readonly kind: "mode" | "jobClass"; readonly index: number } | undefined;
  /** Its k-th start waits for the (k - lag)-th end of each, which all come earlier or lag. */
  readonly after: readonly { readonly stage: number; readonly lag: number }[];
}

/** A count that rises with one series of times and falls with another. A series is 2 * stage for starts, and 1 more for ends. */
export interface SlotSeries {
  readonly slot: number;
  readonly rises: number;
  readonly falls: number;
}

/** A stochastic marked graph as recurrences in (max, +), after Baccelli and Canales. */
export interface System {
  readonly stages: readonly Stage[];
  readonly slotSeries: readonly SlotSeries[];
}

function refuse(why: string): never {
  throw new ModelError(
    `The recurrence method needs a marked graph whose tokens keep their order: ${why}. Use batch means.`,
  );
}

/** Tokens cannot overtake each other at one server, or with a fixed delay. */
function lagOf(name: string, servers: number, law: FlatLaw | undefined): number {
  if (lawValues(law).some((value) => typeof value !== "number"))
    refuse(`the delay of ${name} depends on the marking`);
  // The recurrences draw delays beyond the end of the run.
  if (law?.kind === replay.kind) refuse(`the replay of ${name} has an end`);
  if (servers > 1 && law?.kind !== deterministic.kind)
    refuse(`${name} has several servers and a random delay`);
  return servers;
}

/** Throws a `ModelError` that says why, if the net is none. */
export function systemOf({ net, layout, tables, firstMode }: CompiledNet): System {
  const [givers, takers] = [0, 1].map(() => net.places.map((): number[] => []));
  const stages: { name: string; draws: Stage["draws"]; after: { stage: number; lag: number }[] }[] =
    [];
  const slotSeries: SlotSeries[] = [];
  net.transitions.forEach((transition, stage) => {
    const { name, kind, modes, queue, servers } = transition;
    const [mode] = modes;
    const isPlain =
      modes.length === 1 &&
      queue === NONE &&
      mode.inhibitor.length === 0 &&
      [mode.guard, mode.weight, transition.weight].every((value) => value !== 0) &&
      countsReadBy(transition, mode).length === 0 &&
      [...mode.input, ...mode.output].every((arc) => arc.count === 1 && !hasCapacity(net, arc));
    if (!isPlain)
      refuse(
        `${name} has modes, a queue, a guard, an inhibitor, a multiplicity or a place with a capacity`,
      );
    for (const { place } of mode.input) takers[place].push(stage);
    for (const { place } of mode.output) givers[place].push(stage);
    const lag = kind === "immediate" ? Infinity : lagOf(name, servers, mode.delay);
    const draws =
      kind === "immediate" ? undefined : ({ kind: "mode", index: firstMode[stage] } as const);
    stages.push({ name, draws, after: lag < Infinity ? [{ stage, lag }] : [] });
    slotSeries.push({
      slot: layout.firings[stage],
      rises: 2 * stage + Number(kind !== "three-phase"),
      falls: 2 * stage + 1,
    });
    if (mode.input.length === 0 && servers > 1) refuse(`${name} has several servers and no input`);
  });

  const jobClassOf = new Map<number, number>();
  for (let at = 0; at < tables.jobClasses.length; at += JobClass.size)
    jobClassOf.set(
      tables.moves[tables.jobClasses[at + JobClass.moves] + Move.target],
      at / JobClass.size,
    );
  const usedQueues = new Set<number>();
  net.places.forEach(({ name, holdings, queue, departure }, place) => {
    if (givers[place].length !== 1 || takers[place].length !== 1)
      refuse(`${name} does not have exactly one input and one output transition`);
    if (holdings.length > 1 || departure !== "any")
      refuse(`${name} has several colours or a departure order`);
    const [[taker], [{ initial, service }], [{ tokens, queued }]] = [
      takers[place],
      holdings,
      layout.holdings[place],
    ];
    if (initial > MOST_TOKENS)
      refuse(`${name} starts with more than ${MOST_TOKENS.toLocaleString("en")} tokens`);
    let [giver] = givers[place];
    if (queue !== NONE) {
      const { discipline, servers } = net.queues[queue];
      if (discipline !== "FCFS" || servers > 1 || usedQueues.has(queue))
        refuse(`the queue of ${name} is not one FCFS server of its own`);
      usedQueues.add(queue);
      const stage = stages.length;
      const after = [
        { stage: giver, lag: 0 },
        { stage, lag: lagOf(name, 1, service) },
      ];
      stages.push({ name, draws: { kind: "jobClass", index: jobClassOf.get(queued) ?? 0 }, after });
      slotSeries.push(
        { slot: queued, rises: 2 * giver + 1, falls: 2 * stage + 1 },
        { slot: layout.busy[queue], rises: 2 * stage, falls: 2 * stage + 1 },
      );
      giver = stage;
    }
    stages[taker].after.push({ stage: giver, lag: initial });
    // A race leaves its tokens where they are until it ends.
    slotSeries.push({
      slot: tokens,
      rises: 2 * giver + 1,
      falls: 2 * taker + Number(net.transitions[taker].kind === "race"),
    });
  });
  return inOrder(stages, slotSeries);
}

/** Sorts the stages along the places without tokens. */
function inOrder(
  stages: readonly (Stage & { name: string })[],
  slotSeries: readonly SlotSeries[],
): System {
  const waiting = stages.map(({ after }) => after.filter(({ lag }) => lag === 0).length);
  const followers = stages.map((): number[] => []);
  for (const [stage, { after }] of stages.entries())
    for (const each of after) if (each.lag === 0) followers[each.stage].push(stage);
  const order = [...stages.keys()].filter((stage) => waiting[stage] === 0);
  for (const stage of order)
    for (const next of followers[stage]) if (--waiting[next] === 0) order.push(next);
  const stuck = stages.filter((_, stage) => waiting[stage] > 0).map(({ name }) => name);
  if (stuck.length > 0) refuse(`${listNames(stuck)} can never fire, since a cycle has no token`);
  const rank: number[] = [];
  for (const [position, stage] of order.entries()) rank[stage] = position;
  const series = (old: number): number => 2 * rank[old >> 1] + (old & 1);
  return {
    stages: order.map((old) => ({
      draws: stages[old].draws,
      after: stages[old].after.map(({ stage, lag }) => ({ stage: rank[stage], lag })),
    })),
    slotSeries: slotSeries.map(({ slot, rises, falls }) => ({
      slot,
      rises: series(rises),
      falls: series(falls),
    })),
  };
}
