/** Lets the user pause, resume or stop a run. The run looks at it between slices of work. */
export class Control {
  state: "running" | "paused" | "stopped" = "running";
  /** The names of results that the run no longer waits for. */
  readonly skipped = new Set<string>();
  private sleepers: (() => void)[] = [];

  pause(): void {
    if (this.state === "running") this.state = "paused";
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

  private wake(): void {
    for (const resolve of this.sleepers.splice(0)) resolve();
  }
}
