import { read, write } from "../host";
import { allocate, make } from "../memory";

/** As in stats/tally.ts, a bucket is 1/64 of an octave. It is known by the top 18 bits of its values. */
const BUCKET_SHIFT: u64 = 46;
const OCTAVE_BITS = 6;
const BUCKETS = 1 << OCTAVE_BITS;
const SPARE_OCTAVES = 8;

/** The extremes of some values, and a weight per bucket. An octave gets its buckets when a value first falls in it. */
@unmanaged
export class Tally {
  min: f64;
  max: f64;
  /** The weight of 0, which lies a thousand octaves from any other value. */
  zero: f64;
  private octaves: usize;
  private firstOctave: i32;
  private octaveCount: i32;

  static create(): Tally {
    const tally = make<Tally>();
    tally.min = Infinity;
    tally.max = -Infinity;
    return tally;
  }

  @inline noteExtremes(value: f64): void {
    if (value < this.min) this.min = value;
    if (value > this.max) this.max = value;
  }

  @inline add(value: f64, weight: f64): void {
    const bucket = <i32>(reinterpret<u64>(value) >> BUCKET_SHIFT);
    if (bucket === 0) {
      this.zero += weight;
      return;
    }
    const position = (bucket >> OCTAVE_BITS) - this.firstOctave;
    let octave =
      <u32>position < <u32>this.octaveCount ? load<usize>(this.octaves + 4 * position) : 0;
    if (octave === 0) octave = this.open(bucket >> OCTAVE_BITS);
    const at = octave + 8 * (bucket & (BUCKETS - 1));
    store<f64>(at, load<f64>(at) + weight);
  }

  /** The extremes, then each bucket's lower edge and weight, and then -1. */
  save(): void {
    write(this.min);
    write(this.max);
    Tally.writeBucket(0, this.zero);
    for (let position = 0; position < this.octaveCount; position++) {
      const octave = load<usize>(this.octaves + 4 * position);
      const first = (this.firstOctave + position) << OCTAVE_BITS;
      for (let at = 0; octave !== 0 && at < BUCKETS; at++)
        Tally.writeBucket(first + at, load<f64>(octave + 8 * at));
    }
    write(-1);
  }

  load(): void {
    this.min = read();
    this.max = read();
    this.zero = 0;
    for (let position = 0; position < this.octaveCount; position++) {
      const octave = load<usize>(this.octaves + 4 * position);
      if (octave !== 0) memory.fill(octave, 0, 8 * BUCKETS);
    }
    for (let edge = read(); edge >= 0; edge = read()) this.add(edge, read());
  }

  private static writeBucket(bucket: i32, weight: f64): void {
    if (weight === 0) return;
    write(reinterpret<f64>((<u64>bucket) << BUCKET_SHIFT));
    write(weight);
  }

  private open(number: i32): usize {
    if (this.octaveCount === 0) this.firstOctave = number;
    const end = this.firstOctave + this.octaveCount;
    if (number < this.firstOctave || number >= end) {
      const first = min(this.firstOctave, number - SPARE_OCTAVES);
      const count = max(end, number + SPARE_OCTAVES) - first;
      const octaves = allocate(4 * count);
      memory.copy(octaves + 4 * (this.firstOctave - first), this.octaves, 4 * this.octaveCount);
      this.octaves = octaves;
      this.firstOctave = first;
      this.octaveCount = count;
    }
    const octave = allocate(8 * BUCKETS);
    store<usize>(this.octaves + 4 * (number - this.firstOctave), octave);
    return octave;
  }
}
