// What the cycles among the workers' channels mean for null messages.

type Channels = readonly (readonly [from: number, to: number])[];

/** The workers that a worker's messages can lead to. It is among them only if it lies on a cycle. */
function downstreamOf(worker: number, channels: Channels): Set<number> {
  const targets = (sender: number): number[] =>
    channels.flatMap(([from, to]) => (from === sender ? to : []));
  const reached = new Set(targets(worker));
  for (const each of reached) for (const target of targets(each)) reached.add(target);
  return reached;
}

/**
 * Whether a sender is held back by something else than its channel to this worker, should it run far
 * ahead: by the worker's own promises, or by another of its senders. To leave such a channel full could
 * block the very messages that the worker waits for.
 */
export function isHeldOtherwise(sender: number, worker: number, channels: Channels): boolean {
  const beside = downstreamOf(
    sender,
    channels.filter(([, to]) => to !== worker),
  );
  return (
    downstreamOf(worker, channels).has(sender) ||
    channels.some(([from, to]) => to === worker && from !== sender && beside.has(from))
  );
}

/** If so, each round of nulls raises every clock, and the workers cannot deadlock (Kumar and Harous, section 6.2). */
export function hasLookaheadRoundEveryCycle(
  channels: Channels,
  lookahead: readonly number[],
): boolean {
  const instant = channels.filter(([from]) => lookahead[from] === 0);
  return lookahead.every((_, worker) => !downstreamOf(worker, instant).has(worker));
}
