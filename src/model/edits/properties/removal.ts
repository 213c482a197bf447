import type { Change } from "../../draft.ts";
import type { Colour, Connection, Element, Layer, QueueSpec, SharedQueue } from "../../types.ts";
import { withField } from "./fields.ts";
import { mapConnections, termsOf, withTerms } from "./incidence.ts";
import type { NameIndex } from "./name-index.ts";
import { withoutHolding } from "./nodes.ts";

/** Removes its tokens too. An arc that carried nothing else stays, and carries nothing. */
export function removeColour(index: NameIndex, { id }: Colour): Change {
  const without = <T extends Connection>(arc: T): T =>
    withTerms(
      arc,
      termsOf(arc).filter(({ colour }) => colour !== id),
    );
  const put = index
    .using(id)
    .map((user) =>
      user.type === "place" ? withoutHolding(user, id) : mapConnections(user, without),
    );
  return { put, remove: [id] };
}

/** The settings of a queue, without its identity. */
export function specOf({ discipline, servers, quantum }: QueueSpec): QueueSpec {
  return { discipline, ...(servers && { servers }), ...(quantum && { quantum }) };
}

/** Each node that shared it gets a queue of its own with the same settings. */
export function removeQueue(index: NameIndex, shared: SharedQueue): Change {
  const queue = specOf(shared);
  const put = index.using(shared.id).map((user): Element => {
    if (user.type === "place" && user.queueing)
      return { ...user, queueing: { ...user.queueing, queue } };
    if (user.type === "transition" && user.timing.kind === "three-phase")
      return { ...user, timing: { ...user.timing, queue } };
    return user;
  });
  return { put, remove: [shared.id] };
}

/** What was on it stays in the net, on no layer. */
export function removeLayer(index: NameIndex, { id }: Layer): Change {
  const put = index
    .using(id)
    .map((user) => ("layer" in user ? withField(user, "layer", undefined) : user));
  return { put, remove: [id] };
}
