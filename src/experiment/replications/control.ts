/** Lets the user pause, resume, slow down or stop a run. The run looks at it between slices of work. */
export class Control {
  state: "running" | "paused" | "stopped" = "running";
  /** The names of results that the run no longer waits for. */
  readonly skipped = new Set<string>();
  /** The steps of slow motion that it may make in a second. `DesignPoint.paceStep` is their length. */
  pace = Infinity;
  private sleepers: (() => void)[] = [];

  pause(): void {
    if (this.state === "running") this.state = "paused";
    this.wake();
  }

  setPace(pace: number): void {
    this.pace = pace;
    this.wake();
  }

  resume(): void {
    if (this.state === "paused") this.state = "running";
    this.wake();
  }

  /** The run ends as soon as its other results are precise. */
  skip(name: string): void {
    this.skipped.add(name);
  }

  /** The run ends with its results so far. */
  stop(): void {
    this.state = "stopped";
    this.wake();
  }

  async whilePaused(): Promise<void> {
    while (this.state === "paused")
      await new Promise<void>((resolve) => this.sleepers.push(resolve));
  }

  /** Waits so long, or until the user does something. */
  sleep(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.sleepers = this.sleepers.filter((each) => each !== wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.sleepers.push(wake);
    });
  }

  private wake(): void {
    for (const resolve of this.sleepers.splice(0)) resolve();
  }
}
