/** Of a transition with many bindings, so many are offered, and so many are looked at to explain why none can fire. */
export const MOST_BINDINGS = 200;
