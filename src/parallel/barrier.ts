/** In words of 8 bytes. Two cache lines, because processors fetch them in pairs. */
const CELL = 16;
/** Int32 fields at the start of a cell; the values follow from its second word. */
const EPOCH = 0;
const SLEEPING = 1;

const LEAST_SPINS = 64;
const MOST_SPINS = 32_768;

/** The values that a barrier reduces to their minimum over all workers. */
export enum Reduced {
  /** The least of all bounds, by time and then by round. */
  boundTime,
  boundRound,
  /** Of each further value, the least. */
  nextTime,
  negatedClock,
  keepRunning,
  /** 0 while a message waits for room; else 2 for a worker that was idle, and 1. */
  quiet,
  size,
}

function stagesFor(workers: number): number {
  return Math.ceil(Math.log2(workers));
}

/** Returns how many looks it took. It is a function of its own, or V8 compiles the code around it anew again and again. */
function spinUntil(flags: Int32Array, at: number, value: number, most: number): number {
  let spin = 0;
  while (spin < most && Atomics.load(flags, at) !== value) spin++;
  return spin;
}

export function barrierMemory(workers: number): SharedArrayBuffer {
  return new SharedArrayBuffer(8 * CELL * 2 * workers * stagesFor(workers));
}

/**
 * A dissemination barrier (Hensgen, Finkel and Manber) that also takes minima. At stage k a worker
 * tells the one 2^k further on what it knows, so all know everything after log2 N stages and no
 * cache line has more than one writer and one reader. Cells alternate between odd and even
 * barriers, so a fast worker never overwrites what a slow one has yet to read.
 */
export class Barrier {
  /** Fill these before `synchronise`; afterwards they hold the minima over all workers. */
  readonly values = new Float64Array(Reduced.size);
  epoch = 0;
  private spins = MOST_SPINS;
  private readonly words: Float64Array;
  private readonly flags: Int32Array;
  private readonly worker: number;
  private readonly workers: number;
  private readonly stages: number;

  constructor(memory: SharedArrayBuffer, worker: number, workers: number) {
    this.words = new Float64Array(memory);
    this.flags = new Int32Array(memory);
    this.worker = worker;
    this.workers = workers;
    this.stages = stagesFor(workers);
  }

  synchronise(): void {
    const { words, flags, values, worker, workers } = this;
    this.epoch = (this.epoch + 1) | 0;
    for (let stage = 0; stage < this.stages; stage++) {
      const theirs = this.cell((worker + (1 << stage)) % workers, stage);
      for (let at = 0; at < Reduced.size; at++) words[theirs + 1 + at] = values[at];
      Atomics.store(flags, 2 * theirs + EPOCH, this.epoch);
      if (Atomics.load(flags, 2 * theirs + SLEEPING) !== 0)
        Atomics.notify(flags, 2 * theirs + EPOCH);

      const mine = this.cell(worker, stage);
      this.await(2 * mine);
      const time = words[mine + 1 + Reduced.boundTime];
      const round = words[mine + 1 + Reduced.boundRound];
      if (time < values[Reduced.boundTime]) values[Reduced.boundRound] = round;
      if (time === values[Reduced.boundTime] && round < values[Reduced.boundRound]) {
        values[Reduced.boundRound] = round;
      }
      for (let at = 0; at < Reduced.size; at++) {
        if (at !== Reduced.boundRound) values[at] = Math.min(values[at], words[mine + 1 + at]);
      }
    }
  }

  private cell(worker: number, stage: number): number {
    return CELL * (2 * (worker * this.stages + stage) + (this.epoch & 1));
  }

  /**
   * Spins before it sleeps, the longer the more often spinning has lately succeeded. With more
   * workers than cores it soon stops.
   */
  private await(cell: number): void {
    const { flags, epoch } = this;
    const spun = spinUntil(flags, cell + EPOCH, epoch, this.spins);
    if (spun < this.spins) {
      this.spins = Math.min(MOST_SPINS, this.spins + LEAST_SPINS + spun);
      return;
    }
    this.spins = Math.max(LEAST_SPINS, this.spins >> 1);
    Atomics.store(flags, cell + SLEEPING, 1);
    for (let seen = Atomics.load(flags, cell + EPOCH); seen !== epoch; ) {
      Atomics.wait(flags, cell + EPOCH, seen);
      seen = Atomics.load(flags, cell + EPOCH);
    }
    Atomics.store(flags, cell + SLEEPING, 0);
  }
}
