// The lengths at which a sequential run is looked at.

/** The next of 1, 1.5, 2, 3, 4, 6, ... times a power of two. */
export function nextCheck(length: number): number {
  const power = 2 ** Math.floor(Math.log2(length));
  return length < 1.5 * power ? 1.5 * power : 2 * power;
}
