/**
 * Model time, and the round within it. Tokens that cross between regions in no time arrive in the
 * next round of the same time.
 */
export interface Timestamp {
  readonly time: number;
  readonly round: number;
}

export const NEVER: Timestamp = { time: Infinity, round: 0 };

export function isBefore(a: Timestamp, b: Timestamp): boolean {
  return a.time < b.time || (a.time === b.time && a.round < b.round);
}

export function earlier(a: Timestamp, b: Timestamp): Timestamp {
  return isBefore(b, a) ? b : a;
}

export function later(a: Timestamp, b: Timestamp): Timestamp {
  return isBefore(a, b) ? b : a;
}

/** When what is sent at a timestamp arrives: a delay later or, with none, in the next round. */
export function after({ time, round }: Timestamp, delay = 0): Timestamp {
  const arrival = time + delay;
  return { time: arrival, round: arrival > time || arrival === Infinity ? 0 : round + 1 };
}
