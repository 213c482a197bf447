// Checks the model in a worker after every edit, and holds the problems found.

import { create } from "zustand";
import type { Change } from "../../../model/draft.ts";
import { messageOf } from "../../../model/problem.ts";
import { currentDraft, documentJson, onDocumentEvent } from "../../shared/state/document.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { Checker, CheckResult } from "./checker.worker.ts";

interface ProblemsState extends CheckResult {
  /** False from an edit until its check has come back. */
  readonly current: boolean;
}

const NONE_YET: ProblemsState = {
  problems: [],
  errors: 0,
  warnings: 0,
  bindings: undefined,
  current: false,
};
const QUIET_MS = 200;
const LONGEST_QUIET_MS = 3000;

export const useProblems = create<ProblemsState>(() => NONE_YET);

/** Checks one document in a worker that keeps a copy of it, so that only changes are sent. */
class CheckerClient {
  private readonly client = new WorkerClient<Checker>(
    new Worker(new URL("./checker.worker.ts", import.meta.url), { type: "module" }),
  );
  private readonly opened: Promise<void>;
  private unsent: Change[] = [];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private busy = false;
  /** A large net takes long to check, so it waits for a longer pause in the editing. */
  private quietMs = QUIET_MS;
  failed = false;

  constructor(json: string) {
    this.opened = this.client.call((checker) => checker.open(json));
    void this.check();
  }

  follow(change: Change): void {
    this.unsent.push(change);
    this.schedule();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.client.stop();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (!this.busy) this.timer = setTimeout(() => void this.check(), this.quietMs);
  }

  private async check(): Promise<void> {
    const changes = this.unsent;
    this.unsent = [];
    this.busy = true;
    try {
      await this.opened;
      const started = performance.now();
      const findings = await this.client.call((checker) => checker.check(changes));
      this.quietMs = Math.min(LONGEST_QUIET_MS, Math.max(QUIET_MS, performance.now() - started));
      this.busy = false;
      useProblems.setState({ ...findings, current: this.unsent.length === 0 });
      if (this.unsent.length > 0) this.schedule();
    } catch (error) {
      this.failed = true;
      if (checking !== this) return;
      const message = `The net could not be checked. ${messageOf(error)}`;
      useProblems.setState({
        problems: [{ severity: "warning", message }],
        errors: 0,
        warnings: 1,
        current: true,
      });
    }
  }
}

let checking: CheckerClient | undefined;
let start: ReturnType<typeof setTimeout> | undefined;

/** For a model that has just been opened and is known to have no problems. */
export function skipFirstCheck(): void {
  // The check also counts bindings.
  if (currentDraft().all("variable").length > 0) return;
  clearTimeout(start);
  useProblems.setState({ current: true });
}

export function startChecking(): void {
  onDocumentEvent((event) => {
    if (event.kind === "changed" && checking && !checking.failed) {
      checking.follow(event.change);
      useProblems.setState({ current: false });
      return;
    }
    checking?.stop();
    checking = undefined;
    clearTimeout(start);
    start = setTimeout(() => {
      checking = new CheckerClient(documentJson());
    });
    useProblems.setState(NONE_YET);
  });
}
