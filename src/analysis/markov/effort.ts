import type { Progress } from "../progress.ts";

/** In multiplications: a minute or two. */
const DEFAULT_MAX_WORK = 4e10;

/** What a solution has cost so far, what each method may spend, and who is told of it. */
export class Effort {
  /** In multiplications. */
  spent = 0;
  readonly limit: number;
  readonly progress: Progress;

  constructor(progress: Progress, limit = DEFAULT_MAX_WORK) {
    this.progress = progress;
    this.limit = limit;
  }
}
