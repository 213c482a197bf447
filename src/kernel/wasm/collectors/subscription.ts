import { Listener } from "../../codes";
import { make } from "../memory";

/** An entry of a list of those who are told of something. */
@unmanaged
export class Subscription {
  kind: Listener;
  listener: usize;
  /** What it needs to know of the thing that it listens to. */
  detail: usize;
  next: Subscription | null;
}

/** Returns the head of the list. They are told in the order in which they were added. */
export function subscribed(
  first: Subscription | null,
  kind: Listener,
  listener: usize,
  detail: usize,
): Subscription {
  const added = make<Subscription>();
  added.kind = kind;
  added.listener = listener;
  added.detail = detail;
  if (!first) return added;
  let last = first;
  while (last.next) last = changetype<Subscription>(last.next);
  last.next = added;
  return first;
}
