import type { EventAction, EventSubject } from "./event-decoder.ts";

/** Tokens that an event moves along an arc. */
export interface TokenMove {
  readonly kind: "input" | "output";
  readonly place: number;
  /** As a node index. */
  readonly transition: number;
  readonly colour: number;
  /** 1 where it depends on the marking. */
  readonly count: number;
  /** It follows the inputs of the same firing. */
  readonly second: boolean;
}

export function tokenMovesOf({ node, mode }: EventSubject, action: EventAction): TokenMove[] {
  const kinds = {
    fires: ["input", "output"],
    starts: ["input"],
    ends: ["output"],
    sends: ["output"],
    "is served": [],
  } as const;
  return kinds[action].flatMap((kind, position) =>
    (mode?.[kind] ?? []).map(({ place, colour, count }) => ({
      kind,
      place,
      transition: node,
      colour,
      count: typeof count === "number" ? count : 1,
      second: position > 0,
    })),
  );
}
