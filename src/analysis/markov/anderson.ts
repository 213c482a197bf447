import { scale, sum } from "./block.ts";

const REMEMBERED = 7;
/** No probability is moved by more than this factor, so all stay positive. */
const FARTHEST = 2;

/**
 * Anderson acceleration: mixes the latest images of an iteration so that their changes cancel as far
 * as they can. The changes are relative, so unlikely states count as much as likely ones.
 */
export class AndersonMixer {
  private readonly images: Float64Array[] = [];
  private readonly changes: Float32Array[] = [];
  private readonly products = Array.from(
    { length: REMEMBERED },
    () => new Float64Array(REMEMBERED),
  );
  private round = 0;

  forget(): void {
    this.round = 0;
  }

  /** Replaces `guess`, which has led to `image`, by a better one. */
  improve(guess: Float64Array, image: Float64Array): void {
    const { images, changes, products } = this;
    const size = guess.length;
    const own = this.round++ % REMEMBERED;
    const count = Math.min(this.round, REMEMBERED);
    images[own] ??= new Float64Array(size);
    changes[own] ??= new Float32Array(size);
    images[own].set(image);
    const change = changes[own];
    for (let state = 0; state < size; state++)
      change[state] = (image[state] - guess[state]) / (image[state] + guess[state]);
    for (let at = 0; at < count; at++)
      products[own][at] = products[at][own] = dot(change, changes[at]);
    const weights = this.weights(count);
    // Differences are summed, not images, so that large weights do not magnify rounding.
    guess.fill(0);
    for (let at = 0; at < count; at++) {
      const [other, weight] = [images[at], weights[at]];
      if (at === own || !Number.isFinite(weight)) continue;
      for (let state = 0; state < size; state++)
        guess[state] += weight * (other[state] - image[state]);
    }
    for (let state = 0; state < size; state++) {
      const plain = image[state];
      const mixed = plain + guess[state];
      guess[state] = Math.max(plain / FARTHEST, Math.min(mixed, plain * FARTHEST));
    }
  }

  /** Least squares under the condition that the weights add up to 1. */
  private weights(count: number): Float64Array {
    const rows = this.products.slice(0, count).map((row) => row.slice());
    const weights = new Float64Array(count).fill(1);
    for (let at = 0; at < count; at++) rows[at][at] *= 1 + 1e-11;
    for (let pivot = 0; pivot < count; pivot++) {
      for (let row = 0; row < count; row++) {
        if (row === pivot) continue;
        const factor = rows[row][pivot] / rows[pivot][pivot];
        for (let at = pivot; at < count; at++) rows[row][at] -= factor * rows[pivot][at];
        weights[row] -= factor * weights[pivot];
      }
    }
    for (let at = 0; at < count; at++) weights[at] /= rows[at][at];
    return scale(weights, 1 / sum(weights));
  }
}

function dot(a: Float32Array, b: Float32Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}
