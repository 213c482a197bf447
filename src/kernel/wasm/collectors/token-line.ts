// The kernel counts tokens and does not tell them apart. A line does, for those who time them.

import { read, write } from "../host";
import { enlarged, make } from "../memory";
import { state } from "../state";

/** So many tokens in a row that share a time. */
@unmanaged
export class Run {
  time: f64;
  count: i32;
}

export const RUN_BYTES: usize = 16;

/** The tokens of one colour in a place, in the order that they came, each with a time. */
@unmanaged
export class TokenLine {
  /** The addresses of its first run and of the end of its last. */
  first: usize;
  end: usize;
  size: i32;
  private start: usize;
  private limit: usize;

  @inline push(time: f64, count: i32): void {
    this.size += count;
    const last = changetype<Run>(this.end - RUN_BYTES);
    if (this.end !== this.first)
      if (last.time === time) {
        last.count += count;
        return;
      }
    if (this.end === this.limit) this.makeRoom();
    const run = changetype<Run>(this.end);
    run.time = time;
    run.count = count;
    this.end += RUN_BYTES;
  }

  /** The run of the token that has so many ahead of it, or of the last token. */
  @inline runAt(ahead: i32): Run {
    return ahead === 0 ? changetype<Run>(this.first) : this.search(ahead);
  }

  /** The first run with this time. */
  runOf(time: f64): Run | null {
    for (let at = this.first; at < this.end; at += RUN_BYTES)
      if (changetype<Run>(at).time === time) return changetype<Run>(at);
    return null;
  }

  /** Takes up to `most` of the tokens of a run, and returns how many. Read their time first. */
  @inline take(run: Run, most: i32): i32 {
    const count = min(most, run.count);
    run.count -= count;
    this.size -= count;
    if (run.count > 0) return count;
    if (changetype<usize>(run) === this.first) this.first += RUN_BYTES;
    else this.close(changetype<usize>(run));
    return count;
  }

  /** A random departure order has picked the next token to leave. `serial` tells its picks apart. */
  pick(serial: f64): void {
    if (this.size <= 1) return;
    const run = this.runAt(chooseBelow(this.size, serial));
    if (changetype<usize>(run) === this.first) return;
    const time = run.time;
    this.take(run, 1);
    if (this.first === this.start) {
      if (this.end === this.limit) this.makeRoom();
      memory.copy(this.first + RUN_BYTES, this.first, this.end - this.first);
      this.end += RUN_BYTES;
    } else this.first -= RUN_BYTES;
    changetype<Run>(this.first).time = time;
    changetype<Run>(this.first).count = 1;
    this.size++;
  }

  load(): void {
    this.first = this.end = this.start;
    this.size = 0;
    for (let left = <i32>read(); left > 0; left--) {
      if (this.end === this.limit) this.makeRoom();
      const run = changetype<Run>(this.end);
      run.time = read();
      run.count = <i32>read();
      this.size += run.count;
      this.end += RUN_BYTES;
    }
  }

  private search(ahead: i32): Run {
    let left = min(ahead, this.size - 1);
    if (<i32>((this.end - this.first) / RUN_BYTES) === this.size)
      return changetype<Run>(this.first + RUN_BYTES * left);
    let at = this.first;
    for (; left >= changetype<Run>(at).count; at += RUN_BYTES) left -= changetype<Run>(at).count;
    return changetype<Run>(at);
  }

  /** Moves up whichever side of an empty run is the shorter. */
  private close(gap: usize): void {
    if (gap - this.first < this.end - gap) {
      memory.copy(this.first + RUN_BYTES, this.first, gap - this.first);
      this.first += RUN_BYTES;
    } else {
      this.end -= RUN_BYTES;
      memory.copy(gap, gap + RUN_BYTES, this.end - gap);
    }
  }

  private makeRoom(): void {
    const used = this.end - this.first;
    const room = this.limit - this.start;
    // However few runs there are, moving them costs as much as pushing several.
    if (used * 2 + RUN_BYTES * 8 <= room) memory.copy(this.start, this.first, used);
    else {
      const larger = room * 2 + RUN_BYTES * 4;
      this.start = enlarged(this.first, used, larger);
      this.limit = this.start + larger;
    }
    this.first = this.start;
    this.end = this.start + used;
  }
}

function mix(word: u32): u32 {
  let bits = (word ^ (word >> 16)) * 0x21f0aaad;
  bits = (bits ^ (bits >> 15)) * 0x735a2d97;
  return bits ^ (bits >> 15);
}

/**
 * A whole number below `count`, as good as random. It is a hash of the time and of a number that tells
 * the choices of that time apart, so it uses no stream and is the same on any worker.
 */
export function chooseBelow(count: i32, serial: f64): i32 {
  const time = reinterpret<u64>(state.time);
  const number = reinterpret<u64>(serial);
  const hash = mix(
    mix(mix(mix(<u32>time) + <u32>(time >> 32)) + <u32>number) + <u32>(number >> 32),
  );
  return <i32>((<f64>hash / 4294967296.0) * <f64>count);
}

export function newLine(time: f64, count: i32): TokenLine {
  const line = make<TokenLine>();
  if (count > 0) line.push(time, count);
  return line;
}

/** How many runs it has, and then the time and count of each. */
export function saveLine(line: TokenLine): void {
  write(<f64>((line.end - line.first) / RUN_BYTES));
  for (let at = line.first; at < line.end; at += RUN_BYTES) {
    write(changetype<Run>(at).time);
    write(changetype<Run>(at).count);
  }
}

export function loadLine(line: TokenLine): void {
  line.load();
}
