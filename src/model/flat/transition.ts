// Resolves a transition's timing, guards and modes, before it has any arcs.

import { combine } from "../../expression/formula.ts";
import type { ArcKind, Mode, Transition } from "../types.ts";
import { type QueueList, serversOf } from "./queues.ts";
import { type ExpressionSite, type Resolver, RULES } from "./resolver.ts";
import {
  type FlatArc,
  type FlatMode,
  type FlatTransition,
  modeTitle,
  type Named,
  NONE,
} from "./types.ts";

type OpenMode = Omit<FlatMode, ArcKind> & Record<ArcKind, readonly FlatArc[]>;
/** Its modes can still gain arcs. */
export type OpenTransition = Omit<FlatTransition, "modes"> & { readonly modes: OpenMode[] };

const ONE_MODE: readonly Mode[] = [{ id: "", name: "" }];
export const NO_ARCS: readonly FlatArc[] = [];

interface Surroundings {
  readonly resolver: Resolver;
  readonly queueList: QueueList;
  /** With colour sets, a priority may depend on the binding, and is left to the unfolding. */
  readonly isColoured: boolean;
}

/** A race has no use for one. */
export function priorityFormulaOf({ timing, priorityFormula }: Transition): string | undefined {
  return timing.kind === "race" ? undefined : priorityFormula;
}

/** Gives the transition's own guard too, which its modes' guards include. */
export function openTransition(
  { resolver, queueList, isColoured }: Surroundings,
  site: ExpressionSite,
  named: Named,
  transition: Transition,
): { made: OpenTransition; guard: FlatMode["guard"] } {
  const { timing } = transition;
  const timed = timing.kind === "immediate" ? undefined : timing;
  const queue = timing.kind === "three-phase" ? timing.queue : undefined;
  const delay = timed && resolver.law(site, timed.delay);
  const weightOf = (at: ExpressionSite, { weight }: Transition | Mode): FlatMode["weight"] =>
    weight && timing.kind !== "race" ? resolver.value(at, "weight", weight, RULES.nonNegative) : 1;
  const guardOf = (at: ExpressionSite, { guard }: Transition | Mode): FlatMode["guard"] =>
    guard ? resolver.value(at, "guard", guard, RULES.number) : 1;
  const guard = guardOf(site, transition);
  const modes = (transition.modes?.length ? transition.modes : ONE_MODE).map((mode): OpenMode => {
    const at = mode.name ? { ...site, title: modeTitle(named, mode) } : site;
    return {
      id: mode.id,
      name: mode.name,
      weight: weightOf(at, mode),
      guard: mode.guard ? combine("&&", [guard, guardOf(at, mode)]) : guard,
      delay: delay && mode.delay ? resolver.law(at, mode.delay) : delay,
      priority: mode.priority ?? 0,
      input: NO_ARCS,
      output: NO_ARCS,
      inhibitor: NO_ARCS,
    };
  });
  const rule = priorityFormulaOf(transition);
  const made: OpenTransition = {
    path: named.path,
    name: named.name,
    element: transition.id,
    kind: timing.kind,
    priority:
      rule && !isColoured
        ? resolver.constant(site, "priority", rule, RULES.priority)
        : (transition.priority ?? (timed ? 0 : 1)),
    weight: weightOf(site, transition),
    servers: timed && !queue ? serversOf(resolver, site, timed.servers) : Infinity,
    ageMemory: timing.kind === "race" && timing.memory === "age",
    queue: queue ? queueList.indexOf(site, named, queue) : NONE,
    modes,
  };
  return { made, guard };
}
