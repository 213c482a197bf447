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
