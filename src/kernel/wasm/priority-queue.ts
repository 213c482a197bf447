import { enlarged } from "./memory";
import { Stream } from "./random";

@unmanaged
class Entry {
  key: f64;
  value: usize;
}

const ROOT: usize = 16;

/**
 * The waiting jobs of a queue, or the tokens of an ordered place: a binary heap of values by key.
 * Every order of service is a choice of key.
 */
@unmanaged
export class PriorityQueue extends Stream {
  /** What its keys are counted from. */
  origin: f64;
  length: i32;
  /**
   * Under random order: the stream of its keys. Being separate, it keeps the service times known in
   * advance.
   */
  keys: Stream | null;
  private heap: usize;
  private room: usize;

  @inline entry(position: i32): Entry {
    return changetype<Entry>(this.heap + ROOT * position);
  }

  @inline firstKey(): f64 {
    return this.entry(1).key;
  }

  /** A key behind all that were given before. */
  @inline keyInOrder(): f64 {
    return ++this.origin;
  }

  /**
   * A key for service in random order: an exponential distance beyond the last key served. Having no
   * memory, it leaves everyone in line equally likely to be next, however long they have waited.
   */
  keyAtRandom(): f64 {
    return this.origin + changetype<Stream>(this.keys).exponential();
  }

  /** As `shift`, where keys count from the last one served. */
  @inline shiftAndAdvance(): usize {
    this.origin = this.firstKey();
    return this.shift();
  }

  @inline join(key: f64, value: usize): void {
    let position = ROOT * ++this.length;
    if (position >= this.room) {
      const room = max<usize>(ROOT * 4, 2 * this.room);
      this.heap = enlarged(this.heap, this.room, room);
      this.room = room;
    }
    const heap = this.heap;
    while (position > ROOT) {
      const parent = (position >> 1) & ~(ROOT - 1);
      const above = changetype<Entry>(heap + parent);
      if (above.key <= key) break;
      PriorityQueue.put(heap + position, above.key, above.value);
      position = parent;
    }
    PriorityQueue.put(heap + position, key, value);
  }

  /** Removes the value with the least key. */
  @inline shift(): usize {
    const heap = this.heap;
    const first = this.entry(1).value;
    const end = ROOT * this.length--;
    const moved = changetype<Entry>(heap + end);
    const key = moved.key;
    let position = ROOT;
    for (let child = position << 1; child < end; child = position << 1) {
      // The entry beyond the end is the one being placed, so reading it does no harm.
      const right = changetype<Entry>(heap + child + ROOT);
      child += ROOT * <usize>(right.key < changetype<Entry>(heap + child).key);
      const below = changetype<Entry>(heap + child);
      if (key <= below.key) break;
      PriorityQueue.put(heap + position, below.key, below.value);
      position = child;
    }
    PriorityQueue.put(heap + position, key, moved.value);
    return first;
  }

  @inline private static put(at: usize, key: f64, value: usize): void {
    changetype<Entry>(at).key = key;
    changetype<Entry>(at).value = value;
  }
}
