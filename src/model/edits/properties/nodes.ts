// The edits to a place's colours and queue, and to a transition's timing.

import { exponentialLaw } from "../../laws/index.ts";
import type { Holding, Place, Timing, Transition } from "../../types.ts";
import { withField } from "./fields.ts";
import type { ColourId } from "./incidence.ts";

export function holdingOf(place: Place, colour: ColourId): Holding {
  return (
    place.tokens.find((holding) => holding.colour === colour) ??
    withField<Holding, "colour">({ initial: "0" }, "colour", colour)
  );
}

export function withHolding(place: Place, holding: Holding): Place {
  const at = place.tokens.findIndex(({ colour }) => colour === holding.colour);
  return { ...place, tokens: at < 0 ? [...place.tokens, holding] : place.tokens.with(at, holding) };
}

export function withoutHolding(place: Place, colour: ColourId): Place {
  return { ...place, tokens: place.tokens.filter((holding) => holding.colour !== colour) };
}

export function withQueueing(place: Place, queueing: boolean): Place {
  if (!queueing) return withField(place, "queueing", undefined);
  return {
    ...place,
    queueing: place.queueing ?? { queue: { discipline: "FCFS" }, service: exponentialLaw(1) },
  };
}

/** The law and the servers carry over between the timed kinds. */
export function withTimingKind(transition: Transition, kind: Timing["kind"]): Transition {
  const { timing } = transition;
  if (timing.kind === kind) return transition;
  if (kind === "immediate") return { ...transition, timing: { kind } };
  if (timing.kind === "immediate")
    return { ...transition, timing: { kind, delay: exponentialLaw(1) } };
  const { delay, servers } = timing;
  return { ...transition, timing: servers ? { kind, delay, servers } : { kind, delay } };
}
