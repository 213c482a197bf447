/** Work that is done now and then waits this many times as long as it took. */
export const WAIT_FACTOR = 50;

/** Work that is due at intervals of wall time, such as a checkpoint or a frame. */
export class PeriodicTask {
  private due: number;
  private ended = 0;

  constructor(
    public interval: number,
    first = interval,
    private readonly waitFactor = WAIT_FACTOR,
  ) {
    this.due = performance.now() + first;
  }

  get isDue(): boolean {
    return performance.now() >= this.due;
  }

  /** Counts time in which there was nothing else to do, and in which the work would have cost nothing. */
  credit(milliseconds: number): void {
    this.due = Math.max(
      Math.min(this.due, this.ended + this.interval),
      this.due - (this.waitFactor * milliseconds) / 2,
    );
  }

  async run(work: () => Promise<void> | void): Promise<void> {
    const start = performance.now();
    this.due = Infinity;
    await work();
    // The first time is slow, since its code has yet to be compiled.
    const factor = this.ended === 0 ? this.waitFactor / 5 : this.waitFactor;
    this.ended = performance.now();
    this.due = this.ended + Math.max(this.interval, factor * (this.ended - start));
  }
}
