import { countedServers } from "../kernel/link.ts";
import { bindingCountOf, NONE } from "../model/flat/types.ts";
import type { Game } from "./game.ts";

/** Averages from the start of the game. What does not apply to a node is left out. */
export interface NodeStatistics {
  readonly tokens?: number;
  readonly firings?: number;
  readonly meanTokens?: number;
  readonly throughput?: number;
  readonly meanResidence?: number;
  readonly utilisation?: number;
}

export function statisticsOf(
  { decoder, stepper, clock, rules }: Game,
  node: number,
): NodeStatistics {
  const { net, layout } = decoder.compiled;
  const { core, at } = stepper.kernel;
  const mean = (slot: number): number =>
    slot === NONE ? 0 : core.areaOf(at.slots[slot], clock) / clock;
  const left = (slot: number): number => core.departuresOf(at.slots[slot]);
  const ofQueue = (queue: number): number | undefined =>
    queue === NONE
      ? undefined
      : mean(layout.busy[queue]) / countedServers(net.queues[queue].servers);
  const isTimed = rules.timed && clock > 0;

  if (node >= net.places.length) {
    const transition = net.transitions[node - net.places.length];
    const { kind, queue } = transition;
    const servers = transition.servers * bindingCountOf(transition);
    const slot = layout.firings[node - net.places.length];
    const firings = left(slot);
    if (!isTimed) return { firings };
    const own = kind === "three-phase" && servers < Infinity ? mean(slot) / servers : undefined;
    return { firings, throughput: firings / clock, utilisation: ofQueue(queue) ?? own };
  }
  let [tokens, meanTokens, departures] = [0, 0, 0];
  for (const slots of layout.holdings[node]) {
    tokens +=
      stepper.tokensOf(slots.tokens) + (slots.queued === NONE ? 0 : stepper.tokensOf(slots.queued));
    meanTokens += mean(slots.tokens) + mean(slots.queued);
    departures += left(slots.tokens);
  }
  if (!isTimed) return { tokens };
  return {
    tokens,
    meanTokens,
    throughput: departures / clock,
    meanResidence: departures > 0 ? (meanTokens * clock) / departures : undefined,
    utilisation: ofQueue(net.places[node].queue),
  };
}
