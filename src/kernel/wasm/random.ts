import { make } from "./memory";

/** Marsaglia and Tsang's ziggurat for the exponential density: 256 layers of equal area. */
const TAIL_START: f64 = 7.69711747013105;
const LAYER_AREA: f64 = 0.003949659822581557;
const LAYERS = 256;
const WIDTHS = memory.data(8 * (LAYERS + 1), 8);
const HEIGHTS = memory.data(8 * (LAYERS + 1), 8);
const BITS_OF_ONE: u64 = 0x3ff0000000000000;
const HALF_A_STEP_BELOW_ONE: f64 = 1 - 1.0 / 9007199254740992.0;

export function buildZiggurat(): void {
  let width = LAYER_AREA / Math.exp(-TAIL_START);
  for (let layer = 0; layer <= LAYERS; layer++) {
    store<f64>(WIDTHS + 8 * layer, width);
    store<f64>(HEIGHTS + 8 * layer, Math.exp(-width));
    if (layer === 0) width = TAIL_START;
    else width = layer + 1 < LAYERS ? -Math.log(LAYER_AREA / width + Math.exp(-width)) : 0;
  }
}

/** Anything that an event can come from. Its index in the tables is the last tie-break key. */
@unmanaged
export class Source {
  index: i32;
}

/**
 * A source with random numbers of its own, from SplitMix64 (Steele, Lea and Flood). What a stream
 * yields depends on the seed and its owner's id alone, not on what other streams are asked.
 */
@unmanaged
export class Stream extends Source {
  lastSequence: i32;
  position: u64;

  seed(key: u64): void {
    this.position = key;
    this.lastSequence = <i32>this.bits();
  }

  /** A stream that is independent of this one. */
  split(): Stream {
    const stream = make<Stream>();
    stream.seed(this.bits());
    return stream;
  }

  /** A number for an event, by which ties are broken. Drawing one leaves the variates alone. */
  @inline nextSequence(): i32 {
    return ++this.lastSequence;
  }

  @inline uniform(): f64 {
    return Stream.fraction(this.bits());
  }

  @inline exponential(): f64 {
    const bits = this.bits();
    const layer = (<usize>bits & (LAYERS - 1)) << 3;
    const x = Stream.fraction(bits) * load<f64>(layer, WIDTHS);
    return x < load<f64>(layer, WIDTHS + 8) ? x : this.exponentialEdge(layer, x);
  }

  /** Marsaglia's polar method. Its second variate is dropped, so a stream has no further state. */
  normal(): f64 {
    let x: f64 = 0;
    let square: f64 = 1;
    while (square >= 1) {
      x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      square = x * x + y * y;
    }
    return x * Math.sqrt((-2 * Math.log(square)) / square);
  }

  /** The rare draws that fall in the tail, or on the ragged edge of a layer. */
  private exponentialEdge(layer: usize, x: f64): f64 {
    if (layer === 0) return TAIL_START - Math.log(this.uniform());
    const low = load<f64>(layer, HEIGHTS);
    const height = low + this.uniform() * (load<f64>(layer, HEIGHTS + 8) - low);
    // A rejected point may be replaced by any exact draw, and this one needs no loop.
    return height < Math.exp(-x) ? x : -Math.log(this.uniform());
  }

  @inline private bits(): u64 {
    const position = this.position + 0x9e3779b97f4a7c15;
    this.position = position;
    return Stream.mix(position);
  }

  @inline static mix(word: u64): u64 {
    let bits = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  /** In (0, 1), from the top 52 bits. */
  @inline private static fraction(bits: u64): f64 {
    return reinterpret<f64>(BITS_OF_ONE | (bits >> 12)) - HALF_A_STEP_BELOW_ONE;
  }
}
