/** Work that is done now and then waits this many times as long as it took. */
export const WAIT_FACTOR = 50;

/** Work that is due at intervals of wall time, such as a checkpoint or a frame. */
export class PeriodicTask {
  private due: number;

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

  async run(work: () => Promise<void> | void): Promise<void> {
    const start = performance.now();
    this.due = Infinity;
    await work();
    const end = performance.now();
    this.due = end + Math.max(this.interval, this.waitFactor * (end - start));
  }
}
