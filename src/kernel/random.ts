import { hashText, mix } from "../compile/hash.ts";
import type { RandomSource } from "../model/laws/definition.ts";

/** Marsaglia and Tsang's ziggurat for the exponential density: 256 layers of equal area. */
const TAIL_START = 7.69711747013105;
const LAYER_AREA = 0.003949659822581557;
const WIDTH = new Float64Array(257);
WIDTH[0] = LAYER_AREA / Math.exp(-TAIL_START);
WIDTH[1] = TAIL_START;
for (let layer = 2; layer < 256; layer++) {
  WIDTH[layer] = -Math.log(LAYER_AREA / WIDTH[layer - 1] + Math.exp(-WIDTH[layer - 1]));
}
const HEIGHT = WIDTH.map((width) => Math.exp(-width));

/** The four words of the generator, then the ticket counter. */
const STRIDE = 5;
const TICKET = 4;

/** What makes one run differ from another of the same model. */
export interface Seed {
  readonly seed: number;
  readonly replication: number;
}

/**
 * One xoshiro128 generator (Blackman and Vigna) per stream. What a stream yields depends on the
 * seed and its owner's id alone, not on what other streams are asked.
 */
export class Streams implements RandomSource {
  readonly state: Int32Array;
  private at = 0;
  /** The top 20 bits of the second output of the last step. */
  private spare = 0;

  constructor(ids: Int32Array, { seed, replication }: Seed) {
    const [seedLow, seedHigh] = hashText(`${seed} ${replication}`);
    this.state = new Int32Array((ids.length / 2) * STRIDE);
    for (let stream = 0; stream < ids.length / 2; stream++) {
      let low = ids[2 * stream];
      let high = ids[2 * stream + 1];
      for (let word = 0; word < STRIDE; word++) {
        low = mix(low + seedLow) ^ high;
        high = mix(high + seedHigh + word) + low;
        this.state[stream * STRIDE + word] = mix(high);
      }
    }
  }

  /** Selects the stream that the next variates come from. */
  of(stream: number): this {
    this.at = stream * STRIDE;
    return this;
  }

  /** A number for an event, by which ties are broken. Drawing one leaves the variates alone. */
  ticket(stream: number): number {
    const at = stream * STRIDE + TICKET;
    const ticket = (this.state[at] + 1) | 0;
    this.state[at] = ticket;
    return ticket;
  }

  uniform(): number {
    const high = this.step() >>> 0;
    return (high + (this.spare + 0.5) * 2 ** -20) * 2 ** -32;
  }

  exponential(): number {
    const across = ((this.step() >>> 0) + 0.5) * 2 ** -32;
    const layer = this.spare >>> 12;
    const x = across * WIDTH[layer];
    return x < WIDTH[layer + 1] ? x : this.exponentialEdge(layer, x);
  }

  /** Marsaglia's polar method. Its second variate is dropped, so a stream has no further state. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square < 1) return x * Math.sqrt((-2 * Math.log(square)) / square);
    }
  }

  private exponentialEdge(layer: number, x: number): number {
    if (layer === 0) return TAIL_START + this.exponential();
    const height = HEIGHT[layer] + this.uniform() * (HEIGHT[layer + 1] - HEIGHT[layer]);
    return height < Math.exp(-x) ? x : this.exponential();
  }

  /** Returns the ++ output. The ** output, which reads another word of the state, is the spare. */
  private step(): number {
    const { state, at } = this;
    const a = state[at];
    const b = state[at + 1];
    const c = state[at + 2] ^ a;
    const d = state[at + 3];
    const mixed = d ^ b;
    state[at] = a ^ mixed;
    state[at + 1] = b ^ c;
    state[at + 2] = c ^ (b << 9);
    state[at + 3] = (mixed << 11) | (mixed >>> 21);
    const times5 = Math.imul(b, 5);
    // Shifted into the range of small integers, which a field holds without allocating.
    this.spare = Math.imul((times5 << 7) | (times5 >>> 25), 9) >>> 12;
    const sum = (a + d) | 0;
    return (((sum << 7) | (sum >>> 25)) + a) | 0;
  }
}
