import { EventKind } from "../kernel/codes.ts";
import { pendingEvents, waitingJobs } from "../kernel/pending-events.ts";
import { NONE } from "../model/flat/types.ts";
import type { Id, Path } from "../model/types.ts";
import { isListed } from "./event-list.ts";
import type { Game } from "./game.ts";

export interface CapturedMarking {
  /** Every colour of every place. */
  readonly tokens: readonly { place: Path; name: string; colour: Id | undefined; count: number }[];
  /** The transitions under way that took a number of tokens that depended on the marking. */
  readonly unknown: readonly string[];
}

/**
 * The present marking as an initial one can hold it: tokens in a queue count for its depository, and
 * firings under way give back what they took.
 */
export function captureMarking({ decoder, stepper }: Game): CapturedMarking {
  const { net, layout } = decoder.compiled;
  const { kernel } = stepper;
  const underWay = [
    ...pendingEvents(kernel).filter(
      (event) => event.kind !== EventKind.processorSharing && isListed(decoder, event),
    ),
    ...(net.transitions.some(({ queue }) => queue !== NONE)
      ? net.queues.flatMap((_, queue) => waitingJobs(kernel, queue))
      : []),
  ];
  const taken = new Map<number, number>();
  const unknown = new Set<string>();
  for (const event of underWay) {
    const { subject, action } = decoder.decode(event);
    for (const { place, colour, count } of action === "ends" ? (subject.mode?.input ?? []) : []) {
      const [{ tokens }] = layout.of(place, colour);
      if (typeof count === "number") taken.set(tokens, count + (taken.get(tokens) ?? 0));
      else unknown.add(net.transitions[subject.node - net.places.length].name);
    }
  }
  const tokens = layout.holdings.flat().map(({ place, colour, tokens: slot, queued }) => ({
    place: net.places[place].path,
    name: net.places[place].name,
    colour: net.colours[colour]?.id,
    count:
      stepper.tokensOf(slot) +
      (queued === NONE ? 0 : stepper.tokensOf(queued)) +
      (taken.get(slot) ?? 0),
  }));
  return { tokens, unknown: [...unknown] };
}
