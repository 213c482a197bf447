import { read, write } from "../host";
import { allocate, make } from "../memory";

export const UNSTAMPED: f64 = -1;

@unmanaged
class Entry {
  /** One more than its key, so that 0 is a free entry. */
  tag: u64;
  stamp: f64;
}

/** The key of an output batch under way, or of a job in a queue. */
export function keyOf(index: i32, sequence: i32): u64 {
  return ((<u64>index) << 32) | <u32>sequence;
}

/** Timestamps by key: a hash table with linear probing. */
@unmanaged
export class Stamps {
  private entries: usize;
  /** One less than the number of entries, which is a power of two. */
  private mask: u32;
  size: u32;

  get(key: u64): f64 {
    if (this.size === 0) return UNSTAMPED;
    const entry = this.entry(this.find(key + 1));
    return entry.tag === 0 ? UNSTAMPED : entry.stamp;
  }

  set(key: u64, stamp: f64): void {
    if (this.size * 2 >= this.mask) this.grow();
    const entry = this.entry(this.find(key + 1));
    if (entry.tag === 0) this.size++;
    entry.tag = key + 1;
    entry.stamp = stamp;
  }

  /** Later entries move back into the gap, so that none is cut off from its home. */
  remove(key: u64): void {
    if (this.size === 0) return;
    let gap = this.find(key + 1);
    if (this.entry(gap).tag === 0) return;
    const mask = this.mask;
    for (let at = (gap + 1) & mask; this.entry(at).tag !== 0; at = (at + 1) & mask) {
      if (((at - this.home(this.entry(at).tag)) & mask) < ((at - gap) & mask)) continue;
      this.entry(gap).tag = this.entry(at).tag;
      this.entry(gap).stamp = this.entry(at).stamp;
      gap = at;
    }
    this.entry(gap).tag = 0;
    this.size--;
  }

  save(): void {
    write(this.size);
    for (let at: u32 = 0; this.size > 0 && at <= this.mask; at++) {
      if (this.entry(at).tag === 0) continue;
      write(<f64>(this.entry(at).tag - 1));
      write(this.entry(at).stamp);
    }
  }

  @inline private entry(position: u32): Entry {
    return changetype<Entry>(this.entries + offsetof<Entry>() * position);
  }

  @inline private home(tag: u64): u32 {
    return <u32>((tag * 0x9e3779b97f4a7c15) >> 32) & this.mask;
  }

  /** Where the tag is, or would go. */
  private find(tag: u64): u32 {
    let at = this.home(tag);
    while (this.entry(at).tag !== 0 && this.entry(at).tag !== tag) at = (at + 1) & this.mask;
    return at;
  }

  private grow(): void {
    const old = this.entries;
    const count: u32 = old === 0 ? 0 : this.mask + 1;
    this.mask = max<u32>(16, 2 * count) - 1;
    this.entries = allocate(offsetof<Entry>() * (this.mask + 1));
    this.size = 0;
    for (let at: u32 = 0; at < count; at++) {
      const entry = changetype<Entry>(old + offsetof<Entry>() * at);
      if (entry.tag !== 0) this.set(entry.tag - 1, entry.stamp);
    }
  }
}

export function newStamps(): Stamps {
  return make<Stamps>();
}

/** How many there are, and then each key and stamp. */
export function saveStamps(stamps: Stamps): void {
  stamps.save();
}

/** It must be empty. */
export function loadStamps(stamps: Stamps): void {
  for (let left = <i32>read(); left > 0; left--) {
    const key = <u64>read();
    stamps.set(key, read());
  }
}
