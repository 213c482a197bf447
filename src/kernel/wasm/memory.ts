import { Limit, MAX_MEGABYTES } from "../codes";
import { exceed } from "./host";

const PAGE_BITS = 16;
/** Holds the end of the last allocation. It is no global, since a snapshot copies only memory. */
const TOP = memory.data(sizeof<usize>(), 8);

/** Zeroed bytes that are never given back. What is reused goes through a free list of its own. */
export function allocate(bytes: usize): usize {
  const start = top();
  const end = start + ((bytes + 7) & ~7);
  if (end > (<usize>MAX_MEGABYTES) << 20) exceed(Limit.memory, 0);
  const missing = <i32>(end >> PAGE_BITS) + 1 - memory.size();
  // Growing has a fixed cost, so memory grows by a quarter at least.
  if (missing > 0 && memory.grow(max(missing, memory.size() >> 2)) < 0) exceed(Limit.memory, 0);
  // A restored snapshot may have left old bytes beyond its end.
  memory.fill(start, 0, end - start);
  store<usize>(TOP, end);
  return start;
}

/** Where the next allocation will start. All of a kernel's state lies below it. */
export function top(): usize {
  return max(load<usize>(TOP), (__heap_base + 7) & ~7);
}

export function make<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}

/** A copy with more room. */
export function enlarged(start: usize, bytes: usize, room: usize): usize {
  const copy = allocate(room);
  memory.copy(copy, start, bytes);
  return copy;
}

/** The record at a position in an array of them. */
export function nth<T>(start: usize, position: i32): T {
  return changetype<T>(start + <usize>position * offsetof<T>());
}
