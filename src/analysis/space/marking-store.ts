const WORD = 32;
const EMPTY = -1;

/** Where the bits of each slot lie. No field crosses the edge of a word. */
class Packing {
  readonly word: Int32Array;
  readonly shift: Uint8Array;
  readonly most: Int32Array;
  readonly words: number;

  constructor(widths: Uint8Array) {
    this.word = new Int32Array(widths.length);
    this.shift = new Uint8Array(widths.length);
    this.most = Int32Array.from(widths, (width) => 2 ** width - 1);
    let [word, used] = [0, 0];
    widths.forEach((width, slot) => {
      if (used + width > WORD) [word, used] = [word + 1, 0];
      this.word[slot] = word;
      this.shift[slot] = used;
      used += width;
    });
    this.words = word + 1;
  }

  pack(marking: Int32Array, into: Int32Array, offset: number): void {
    into.fill(0, offset, offset + this.words);
    for (let slot = 0; slot < marking.length; slot++) {
      into[offset + this.word[slot]] |= marking[slot] << this.shift[slot];
    }
  }

  unpack(from: Int32Array, offset: number, marking: Int32Array): void {
    const { word, shift, most } = this;
    for (let slot = 0; slot < marking.length; slot++) {
      marking[slot] = (from[offset + word[slot]] >>> shift[slot]) & most[slot];
    }
  }
}

function bitsFor(count: number): number {
  return WORD - Math.clz32(count);
}

/**
 * Numbers markings in the order they come. Each slot gets the bits that its largest count needs, so
 * the marking of a net with a few dozen places takes two or three words.
 */
export class MarkingStore {
  count = 0;
  private readonly widths: Uint8Array;
  private packing: Packing;
  private packed: Int32Array;
  private table = new Int32Array(64).fill(EMPTY);

  /** The initial marking is number 0. `changing` lists the slots that are expected to be used. */
  constructor(initial: Int32Array, changing: Iterable<number>) {
    this.widths = Uint8Array.from(initial, bitsFor);
    for (const slot of changing) this.widths[slot] ||= 1;
    this.packing = new Packing(this.widths);
    this.packed = new Int32Array(4 * this.packing.words);
    this.packing.pack(initial, this.packed, 0);
    this.intern();
  }

  get bytesPerMarking(): number {
    return this.packing.words * Int32Array.BYTES_PER_ELEMENT;
  }

  read(index: number, into: Int32Array = new Int32Array(this.widths.length)): Int32Array {
    this.packing.unpack(this.packed, index * this.packing.words, into);
    return into;
  }

  /** The number of a marking that differs from number `from` at most in the first `changes` of `slots`. */
  add(marking: Int32Array, from: number, slots: Int32Array, changes: number): number {
    for (let at = 0; at < changes; at++) {
      if (marking[slots[at]] > this.packing.most[slots[at]]) this.widen(marking);
    }
    const { word, shift, most, words } = this.packing;
    const end = this.count * words;
    if (end + words > this.packed.length) {
      const larger = new Int32Array(Math.ceil(1.5 * this.count + 1) * words);
      larger.set(this.packed);
      this.packed = larger;
    }
    const { packed } = this;
    for (let at = 0; at < words; at++) packed[end + at] = packed[from * words + at];
    for (let at = 0; at < changes; at++) {
      const slot = slots[at];
      const others = packed[end + word[slot]] & ~(most[slot] << shift[slot]);
      packed[end + word[slot]] = others | (marking[slot] << shift[slot]);
    }
    return this.intern();
  }

  /** Looks up the marking that lies just past the last, and keeps it if it is new. */
  private intern(): number {
    const bucket = this.bucketOf(this.count);
    if (this.table[bucket] !== EMPTY) return this.table[bucket];
    this.table[bucket] = this.count++;
    if (2 * this.count > this.table.length) this.rehash(2 * this.table.length);
    return this.count - 1;
  }

  private bucketOf(index: number): number {
    const { packed, table } = this;
    const { words } = this.packing;
    const start = index * words;
    let hash = 0;
    for (let at = 0; at < words; at++) {
      hash = Math.imul(hash ^ packed[start + at], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (; ; hash++) {
      const bucket = hash & (table.length - 1);
      const other = table[bucket];
      if (other === EMPTY) return bucket;
      let at = 0;
      while (at < words && packed[other * words + at] === packed[start + at]) at++;
      if (at === words) return bucket;
    }
  }

  private rehash(size: number): void {
    this.table = new Int32Array(size).fill(EMPTY);
    for (let index = 0; index < this.count; index++) this.table[this.bucketOf(index)] = index;
  }

  /** Repacking reads every marking, so all slots as narrow as one that is full grow along with it. */
  private widen(marking: Int32Array): void {
    const { widths, packing, packed } = this;
    const full = new Set(widths.filter((width, slot) => bitsFor(marking[slot]) > width));
    const together = this.count * widths.length > 2 ** 16;
    widths.forEach((width, slot) => {
      const spare = together && width > 0 && full.has(width) ? 1 : 0;
      widths[slot] = Math.max(Math.min(width + spare, WORD - 1), bitsFor(marking[slot]));
    });
    this.packing = new Packing(widths);
    this.packed = new Int32Array((this.count + 1) * this.packing.words);
    const each = new Int32Array(widths.length);
    for (let index = 0; index < this.count; index++) {
      packing.unpack(packed, index * packing.words, each);
      this.packing.pack(each, this.packed, index * this.packing.words);
    }
    this.rehash(this.table.length);
  }
}
