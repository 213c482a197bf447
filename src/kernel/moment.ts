/**
 * Model time, and the round within it. Tokens that cross between regions in no time arrive in the
 * next round of the same time.
 */
export interface Moment {
  readonly time: number;
  readonly round: number;
}

/** Beyond every round that a run can reach. */
export const LAST_ROUND = 2 ** 29;

export const NEVER: Moment = { time: Infinity, round: 0 };

export function isBefore(a: Moment, b: Moment): boolean {
  return a.time < b.time || (a.time === b.time && a.round < b.round);
}

export function earlier(a: Moment, b: Moment): Moment {
  return isBefore(b, a) ? b : a;
}

export function later(a: Moment, b: Moment): Moment {
  return isBefore(a, b) ? b : a;
}

/** When what is sent at a timestamp arrives: a delay later or, with none, in the next round. */
export function after({ time, round }: Moment, delay = 0): Moment {
  const arrival = time + delay;
  return { time: arrival, round: arrival > time || arrival === Infinity ? 0 : round + 1 };
}
