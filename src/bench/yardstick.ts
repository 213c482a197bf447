const PENDING = 64;
const HOLDS = 10_000_000;

/**
 * One run of the loop that defines the unit Y, in holds per second. A hold takes the earliest of 64
 * pending times from a binary heap and puts it back an exponential delay later, drawn by xorshift32
 * and a logarithm.
 */
export function holdsPerSecond(): number {
  const start = performance.now();
  runHolds(new Float64Array(PENDING), HOLDS);
  return HOLDS / ((performance.now() - start) / 1000);
}

function runHolds(heap: Float64Array, count: number): void {
  let bits = 0x2545f491;
  for (let left = count; left > 0; left--) {
    bits ^= bits << 13;
    bits ^= bits >>> 17;
    bits ^= bits << 5;
    const due = heap[0] - Math.log(((bits >>> 0) + 0.5) / 2 ** 32);
    let hole = 0;
    while (2 * hole + 1 < PENDING) {
      let earlier = 2 * hole + 1;
      if (earlier + 1 < PENDING && heap[earlier + 1] < heap[earlier]) earlier++;
      if (heap[earlier] >= due) break;
      heap[hole] = heap[earlier];
      hole = earlier;
    }
    heap[hole] = due;
  }
}
