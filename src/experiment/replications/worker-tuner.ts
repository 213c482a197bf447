// Finds how many workers a split run is fastest on, by measuring as it goes. That has no effect on its results.

/** What one slice of a run took. */
export interface Slice {
  readonly milliseconds: number;
  /** The model time that it covered. */
  readonly covered: number;
  /** The milliseconds that its workers spent simulating, in all. */
  readonly working: number;
}

/** A speed is taken over at least so long, and in a watched run over twice as long as a move takes. */
const MEASURING_MILLISECONDS = 150;
/** A split run is slow for so long after each move, while its code is compiled. A serial one needs just a slice to warm its caches. */
const COMPILING_MILLISECONDS = 350;
/** At first the page is busy with the net too. That takes longer the larger the net is, so it is counted in moves. */
const MOVES_AT_START = 5;
/** What another number of workers must gain. A split run is still getting faster when it is measured. */
const GAIN = { more: 1.03, fewer: 1.08 };
/** Workers that simulate for less of their time may be held up by something else on the machine. */
const LEAST_BUSY = 0.64;
/** The wait before the next trial, in times its cost. It doubles with each trial that changes nothing. */
const FIRST_WAIT = 12;
const LONGEST_WAIT = 80;
/** A trial is made only with so many times its cost still to run. */
const LEAST_LEFT = 4;

const NOTHING: Slice = { milliseconds: 0, covered: 0, working: 0 };

export class WorkerTuner {
  /** From all the workers down to one, by halves. */
  private readonly counts: number[] = [];
  private level = 0;
  private measured = NOTHING;
  /** The milliseconds that are not yet to be measured. */
  private settling = 0;
  private trial: { readonly from: number; readonly speed: number } | undefined;
  /** Other programs left no room for more workers. */
  private wasCrowded = false;
  private isStarting = true;
  private waited = 0;
  private wait = FIRST_WAIT;
  /** 1 if the next trial is of fewer workers, and -1 if of more. */
  private direction = 1;
  /** The busy share at which fewer workers were last found slower. */
  private clearedAt = Infinity;

  /** `freeCores` gives those that other programs leave to the run, or Infinity if that is not known. */
  constructor(
    workers: number,
    private readonly freeCores: () => number,
    private readonly isWatched = false,
  ) {
    for (let count = workers; count > 1; count = Math.ceil(count / 2)) this.counts.push(count);
    this.counts.push(1);
    this.moveTo(this.counts.findIndex((count) => this.hasRoomFor(count)));
  }

  get workers(): number {
    return this.counts[this.level];
  }

  /** Takes note of a slice, and may change `workers`. `left` is the model time still to run, and `moving` the milliseconds that a change takes. */
  note(slice: Slice, left: number, moving: number): void {
    this.waited += slice.milliseconds;
    if (this.isStarting && this.isWatched) this.settling += MOVES_AT_START * moving;
    this.isStarting = false;
    if (this.settling > 0) {
      this.settling -= slice.milliseconds;
      return;
    }
    const milliseconds = this.measured.milliseconds + slice.milliseconds;
    const covered = this.measured.covered + slice.covered;
    const working = this.measured.working + slice.working;
    this.measured = { milliseconds, covered, working };
    if (milliseconds < Math.max(MEASURING_MILLISECONDS, this.isWatched ? 2 * moving : 0)) return;
    this.measured = NOTHING;
    const speed = covered / milliseconds;
    const busy = working / milliseconds / this.workers;
    if (this.trial) this.conclude(this.trial, speed, busy);
    else {
      const cost = 2 * moving + (COMPILING_MILLISECONDS + MEASURING_MILLISECONDS) / 2;
      // Workers that together do less than one could would be left for good, at the cost of one move.
      const sureGain = (left / speed) * (1 - busy * this.workers);
      if (left / speed > LEAST_LEFT * cost || (this.workers > 1 && sureGain > 2 * moving))
        this.considerTrial(speed, busy, cost);
    }
  }

  private considerTrial(speed: number, busy: number, cost: number): void {
    const isLast = this.level === this.counts.length - 1;
    const isCrowded = this.freeCores() === Infinity || !this.hasRoomFor(this.workers);
    const isHeldUp = !isLast && isCrowded && busy < Math.min(LEAST_BUSY, 0.85 * this.clearedAt);
    // Workers that are busy all the time need no check, unless there are more to be had.
    const wait = this.level === 0 && busy >= LEAST_BUSY ? LONGEST_WAIT : this.wait;
    const isFreed =
      this.wasCrowded && this.level > 0 && this.hasRoomFor(this.counts[this.level - 1]);
    this.wasCrowded = this.level > 0 && !this.hasRoomFor(this.counts[this.level - 1]);
    if (!isHeldUp && !isFreed && this.waited < wait * cost) return;
    if (isHeldUp || this.level === 0) this.direction = 1;
    if (isLast || isFreed) this.direction = -1;
    if (this.direction < 0 && !this.hasRoomFor(this.counts[this.level - 1])) return;
    if (isHeldUp) this.clearedAt = busy;
    this.trial = { from: this.level, speed };
    this.moveTo(this.level + this.direction);
  }

  private conclude(
    { from, speed: before }: NonNullable<WorkerTuner["trial"]>,
    speed: number,
    busy: number,
  ): void {
    this.trial = undefined;
    this.waited = 0;
    const isFewer = this.level > from;
    if (speed > before * (isFewer ? GAIN.fewer : GAIN.more)) {
      this.wait = FIRST_WAIT;
      this.clearedAt = isFewer ? Infinity : busy;
      return;
    }
    this.wait = Math.min(LONGEST_WAIT, 2 * this.wait);
    this.direction = -this.direction;
    this.moveTo(from);
  }

  private moveTo(level: number): void {
    this.level = level;
    this.settling = this.workers > 1 ? COMPILING_MILLISECONDS : 1;
  }

  private hasRoomFor(workers: number): boolean {
    return workers === 1 || this.freeCores() > workers - 0.5;
  }
}
