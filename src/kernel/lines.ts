import { grown } from "./grow.ts";
import type { Streams } from "./random.ts";

enum Line {
  start,
  capacity,
  length,
  size,
}

/**
 * Waiting lines, each a binary heap of values by key. Every order of service is a choice of key.
 * All lines share two arrays; one that outgrows its stretch moves to their end.
 */
export class Lines {
  keys = new Float64Array(64);
  values = new Int32Array(64);
  readonly lines: Int32Array;
  /** By line: what its keys are counted from. */
  readonly origin: Float64Array;
  private used = 0;

  constructor(count: number) {
    this.lines = new Int32Array(count * Line.size);
    this.origin = new Float64Array(count);
  }

  length(line: number): number {
    return this.lines[line * Line.size + Line.length];
  }

  firstKey(line: number): number {
    return this.keys[this.lines[line * Line.size + Line.start]];
  }

  /** A key behind all that were given before. */
  keyInOrder(line: number): number {
    return ++this.origin[line];
  }

  /**
   * A key for service in random order: an exponential distance beyond the last key served. Having no
   * memory, it leaves everyone in line equally likely to be next, however long they have waited.
   */
  keyAtRandom(line: number, random: Streams): number {
    return this.origin[line] + random.exponential();
  }

  /** As `shift`, for a line with random keys. */
  shiftAtRandom(line: number): number {
    this.origin[line] = this.firstKey(line);
    return this.shift(line);
  }

  join(line: number, key: number, value: number): void {
    const { lines } = this;
    const record = line * Line.size;
    let position = lines[record + Line.length];
    if (position === lines[record + Line.capacity]) this.enlarge(record);
    lines[record + Line.length] = position + 1;
    const { keys, values } = this;
    const start = lines[record + Line.start];
    while (position > 0) {
      const parent = (position - 1) >> 1;
      if (keys[start + parent] <= key) break;
      keys[start + position] = keys[start + parent];
      values[start + position] = values[start + parent];
      position = parent;
    }
    keys[start + position] = key;
    values[start + position] = value;
  }

  /** Removes the value with the least key. */
  shift(line: number): number {
    const { keys, values, lines } = this;
    const record = line * Line.size;
    const start = lines[record + Line.start];
    const length = --lines[record + Line.length];
    const first = values[start];
    const key = keys[start + length];
    let position = 0;
    for (let child = 1; child < length; child = 2 * position + 1) {
      // The entry beyond the end is the one being placed, so reading it does no harm.
      child += +(keys[start + child + 1] < keys[start + child]);
      if (key <= keys[start + child]) break;
      keys[start + position] = keys[start + child];
      values[start + position] = values[start + child];
      position = child;
    }
    keys[start + position] = key;
    values[start + position] = values[start + length];
    return first;
  }

  private enlarge(record: number): void {
    const { lines } = this;
    const start = lines[record + Line.start];
    const length = lines[record + Line.length];
    const capacity = Math.max(4, 2 * length);
    if (this.used + capacity > this.keys.length) {
      const room = Math.ceil(1.5 * (this.used + capacity));
      this.keys = grown(this.keys, room);
      this.values = grown(this.values, room);
    }
    this.keys.copyWithin(this.used, start, start + length);
    this.values.copyWithin(this.used, start, start + length);
    lines[record + Line.start] = this.used;
    lines[record + Line.capacity] = capacity;
    this.used += capacity;
  }
}
