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

export class Clock implements Moment {
  // Starts as a fraction so that the engine stores the field unboxed from the first.
  time = 0.5;
  round = 0;

  constructor() {
    this.time = 0;
  }
}
