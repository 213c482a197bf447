import { type Remote, wrap } from "comlink";
import { noTimeSpent, type TimeSpent } from "../../parallel/protocol.ts";
import type { Host, WorkerHandle } from "./host.ts";
import type { Simulator } from "./simulator.ts";

export interface PooledWorker {
  readonly simulator: Remote<Simulator>;
  /** Over all the runs that it has had a part in. */
  readonly spent: TimeSpent;
}

/** The workers of one experiment. They are started as needed, and pass from run to run. */
export class Pool {
  readonly members: PooledWorker[] = [];
  private readonly idle: PooledWorker[] = [];
  private readonly handles: WorkerHandle[] = [];
  private readonly waiting = new Set<(error: Error) => void>();
  private failure: Error | undefined;

  constructor(private readonly host: Host) {}

  take(count: number): PooledWorker[] {
    if (this.failure) throw this.failure;
    return Array.from({ length: count }, () => this.idle.shift() ?? this.start());
  }

  giveBack(members: readonly PooledWorker[]): void {
    this.idle.push(...members);
  }

  /** Fails, instead of waiting for ever, if any worker dies meanwhile. */
  guard<T>(calls: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.waiting.add(reject);
      calls()
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }

  /** Also frees workers that wait at a barrier for one that has died. */
  close(): void {
    this.fail("The experiment has ended.");
    for (const handle of this.handles) handle.terminate();
  }

  private start(): PooledWorker {
    const handle = this.host.startWorker();
    const number = this.handles.push(handle);
    handle.died.then((cause) => this.fail(`Worker ${number} died, which ends the run. ${cause}`));
    const member = { simulator: wrap<Simulator>(handle.endpoint), spent: noTimeSpent() };
    this.members.push(member);
    return member;
  }

  private fail(message: string): void {
    this.failure ??= new Error(message);
    for (const reject of this.waiting) reject(this.failure);
  }
}
