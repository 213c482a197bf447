import { LAST_ROUND } from "../../kernel/codes.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { after, earlier, isBefore, later, NEVER, type Timestamp } from "../../kernel/timestamp.ts";
import { type Channel, type Message, MessageKind } from "../asynchronous/channel.ts";
import type { AsyncWorker, SyncReport } from "../asynchronous/worker.ts";
import {
  type ExternalState,
  faultReport,
  noOverhead,
  type WorkerSetup,
  type WorkerStatus,
} from "../protocol.ts";
import { StateHistory } from "./rollback.ts";
import type { Throttle } from "./throttle.ts";

/** A straggler is noticed at the end of a turn. */
const STEPS_PER_TURN = 128;
const STEPS_PER_SYNC = 16_384;
/**
 * The moving window is this many times the distance that global virtual time has lately advanced
 * by.
 */
const WINDOW_FACTOR = 2;
/** With this many rounds at one time, workers stop running ahead, so that a loop without time is seen. */
const MOST_ROUNDS_AHEAD = 32;
/** Copying this many bytes costs about as much as a step. */
const BYTES_PER_STEP = 1000;
const STEPS_PER_SAVE = { least: 32, most: 8192 };

interface Output {
  readonly to: number;
  readonly message: Message;
}

function isSame(a: Message, b: Message): boolean {
  const isSameBatch = a.batch === b.batch && a.sequence === b.sequence && a.count === b.count;
  return (
    isSameBatch &&
    a.time === b.time &&
    a.round === b.round &&
    a.sent.time === b.sent.time &&
    a.sent.round === b.sent.round
  );
}

/**
 * Jefferson's Time Warp. A worker simulates ahead as if no message would come, and rolls back to a
 * saved state when one comes too late (a straggler). What it had sent since is kept until it is
 * clear that it will not be sent again (lazy cancellation). Synchronisations find the global
 * virtual time, GVT, before which all is committed.
 */
export class TimeWarpWorker implements AsyncWorker {
  readonly kernel: Kernel;
  readonly overhead = noOverhead();
  working = 0;
  fault: WorkerStatus["fault"];
  /**
   * Called with true before a rollback replays the events that remain valid (coasting forward), and
   * with false after.
   */
  onRollback: ((isReplaying: boolean, from: Timestamp, to: Timestamp) => void) | undefined;
  private readonly history: StateHistory;
  /**
   * By timestamp. The kernel has had those before `cursor`, and gets each other when it comes to
   * it.
   */
  private inputs: Message[] = [];
  private cursor = 0;
  private reached: Timestamp = NEVER;
  /**
   * As they were sent; `discarded` more came before. The `unconfirmed` ones were sent before a
   * rollback, and have not been sent again or cancelled.
   */
  private outputs: Output[] = [];
  private discarded = 0;
  private unconfirmed: Output[] = [];
  /** A fault that may be an effect of running ahead, and so may be rolled back. */
  private tentativeFault: WorkerStatus["fault"];
  private virtualTime: Timestamp = { time: 0, round: 0 };
  private window = Infinity;
  private readonly steps = { sinceSave: 0, sinceSync: 0, perSave: STEPS_PER_SAVE.least, all: 0 };

  constructor(
    { tables, seed, worker, plan }: WorkerSetup,
    private readonly channel: Channel,
    readonly throttle?: Throttle,
  ) {
    const mapping = {
      ...plan.mapping,
      blockOfRegion: new Int32Array(plan.mapping.blockOfRegion.length),
      bandOfBlock: undefined,
      blockLookahead: plan.mapping.lookahead.map(() => Infinity),
    };
    this.kernel = new Kernel(tables, seed, {
      worker,
      mapping,
      send: (...message) => this.send(...message),
    });
    this.history = new StateHistory(this.kernel);
  }

  get wantsSync(): boolean {
    return this.fault !== undefined || this.steps.sinceSync >= STEPS_PER_SYNC;
  }

  attachState(externalState: ExternalState): void {
    this.history.externalState = externalState;
  }

  beginSlice(): void {
    this.reached = this.position();
    this.history.clear();
    this.history.save(this.reached, this.discarded);
  }

  turn(until: number, budget = STEPS_PER_TURN): boolean {
    const { channel, history, steps, virtualTime } = this;
    const hasNewInput = this.collect();
    const next = this.next();
    const isAhead = next.time > virtualTime.time;
    const horizon = virtualTime.time + (virtualTime.round > MOST_ROUNDS_AHEAD ? 0 : this.window);
    const edge = { time: Math.min(until, horizon), round: LAST_ROUND };
    const isHeld = this.tentativeFault || channel.backlog > 0 || (isAhead && history.isFull);
    if (isHeld || next.time > edge.time || next.time === Infinity)
      return channel.flush() || hasNewInput;
    const permit = (isAhead && this.throttle?.permit(next.time, virtualTime.time)) || "go";
    if (permit !== "go") return channel.flush() || hasNewInput || permit === "delayed";
    edge.time = Math.min(edge.time, this.throttle?.edge(next.time, virtualTime.time) ?? Infinity);
    const start = performance.now();
    const taken = this.run(edge, budget);
    const took = performance.now() - start;
    this.working += took;
    this.throttle?.worked(took);
    steps.sinceSync += taken;
    steps.all += taken;
    if (
      !this.tentativeFault &&
      steps.sinceSave >= steps.perSave &&
      isBefore(history.newest.reached, this.reached)
    ) {
      history.save(this.reached, this.discarded + this.outputs.length);
      steps.sinceSave = 0;
    }
    this.cancelPassed();
    channel.flush();
    return true;
  }

  report(): SyncReport {
    this.collect();
    const timestamp = this.next();
    // What is sent at global virtual time counts as committed, so none of it may be unconfirmed.
    this.cancelBefore(after(timestamp));
    return { nextTime: timestamp.time, timestamp };
  }

  resume({ timestamp }: SyncReport, wasStuck: boolean): void {
    const { history, steps } = this;
    const gvtAdvance = timestamp.time - this.virtualTime.time;
    // Workers that are all idle have come to the end of a window that is too short.
    if (wasStuck) this.window *= 2;
    else if (gvtAdvance > 0 && steps.sinceSync > 0)
      this.window = Math.max(
        WINDOW_FACTOR * gvtAdvance,
        this.window < Infinity ? this.window / 2 : 0,
      );
    this.virtualTime = timestamp;
    if (this.tentativeFault && !isBefore(timestamp, this.reached)) this.fault = this.tentativeFault;
    history.collectFossils(timestamp);
    const settled = this.countUpTo(history.oldest.reached);
    this.inputs.splice(0, settled);
    this.cursor -= settled;
    this.outputs.splice(0, history.oldest.sent - this.discarded);
    this.discarded = history.oldest.sent;
    // Saving costs the same each time, and a rollback replays half an interval.
    const best = Math.sqrt(
      (2 * (history.oldest.memory.length / BYTES_PER_STEP) * steps.all) /
        (1 + this.overhead.rollbacks),
    );
    steps.perSave = Math.max(STEPS_PER_SAVE.least, Math.min(STEPS_PER_SAVE.most, best));
    steps.sinceSync = 0;
  }

  endSlice(): void {
    const { virtualTime, kernel } = this;
    if (this.fault) return;
    if (isBefore(virtualTime, this.reached)) this.rollBack(after(virtualTime));
    for (const { time, round, batch, sequence, count, sent } of this.inputs.slice(this.cursor))
      if (!isBefore(virtualTime, sent)) kernel.receive(time, round, batch, sequence, count);
    [this.inputs, this.outputs, this.unconfirmed, this.cursor] = [[], [], [], 0];
  }

  private position(): Timestamp {
    return { time: this.kernel.core.now(), round: this.kernel.core.round() };
  }

  private next(): Timestamp {
    return this.tentativeFault
      ? this.reached
      : earlier(this.kernel.next(), this.inputs[this.cursor] ?? NEVER);
  }

  /** How many inputs are no later than a timestamp. */
  private countUpTo(timestamp: Timestamp): number {
    return this.inputs.findLastIndex((message) => !isBefore(timestamp, message)) + 1;
  }

  /** Returns how many steps it took. */
  private run(edge: Timestamp, budget: number): number {
    const { kernel, inputs } = this;
    let left = budget;
    try {
      while (left > 0) {
        const stop = earlier(edge, inputs[this.cursor] ?? edge);
        left -= kernel.advance(stop.time, stop.round, left);
        if (left === 0 || stop === edge) break;
        for (; this.cursor < inputs.length && !isBefore(stop, inputs[this.cursor]); this.cursor++) {
          const { time, round, batch, sequence, count } = inputs[this.cursor];
          kernel.receive(time, round, batch, sequence, count);
        }
        this.reached = stop;
      }
    } catch (error) {
      this.tentativeFault = faultReport(error, kernel);
    }
    this.reached = later(this.reached, this.position());
    this.steps.sinceSave += budget - left;
    return budget - left;
  }

  /** Returns whether anything came. */
  private collect(): boolean {
    let first = NEVER;
    const take = (message: Message, from: number): void => {
      const end = this.countUpTo(message);
      first = earlier(first, message);
      if (message.kind === MessageKind.tokens) {
        this.inputs.splice(end, 0, message);
        this.throttle?.arrived(from, message.time);
      } else
        this.inputs.splice(
          this.inputs.findLastIndex((input) => isSame(input, message)),
          1,
        );
    };
    for (let from = 0; from < this.channel.workers; from++) this.channel.collect(from, take);
    if (first === NEVER) return false;
    if (!isBefore(this.reached, first)) {
      this.overhead.rollbacks++;
      this.rollBack(first);
    }
    this.cancelPassed();
    return true;
  }

  /** Goes back to a saved state, and from there forward to just before the timestamp. */
  private rollBack(timestamp: Timestamp): void {
    const from = this.reached;
    const { reached, sent } = this.history.restoreBefore(timestamp);
    this.reached = reached;
    this.cursor = this.countUpTo(reached);
    this.unconfirmed = [...this.outputs.splice(sent - this.discarded), ...this.unconfirmed];
    this.tentativeFault = undefined;
    this.steps.sinceSave = 0;
    this.onRollback?.(true, from, timestamp);
    while (this.run(timestamp, STEPS_PER_SYNC) === STEPS_PER_SYNC);
    this.onRollback?.(false, from, timestamp);
  }

  /** A message that has not been sent again by the time of its sending never will be. */
  private cancelPassed(): void {
    if (this.unconfirmed.length > 0) this.cancelBefore(this.next());
  }

  private cancelBefore(next: Timestamp): void {
    for (const { to, message } of this.unconfirmed) {
      if (!isBefore(message.sent, next)) continue;
      this.channel.send(to, { ...message, kind: MessageKind.anti });
      this.overhead.antiMessages++;
    }
    this.unconfirmed = this.unconfirmed.filter(({ message }) => !isBefore(message.sent, next));
  }

  private send(
    to: number,
    time: number,
    round: number,
    batch: number,
    sequence: number,
    count: number,
  ): void {
    const message: Message = {
      kind: MessageKind.tokens,
      time,
      round,
      batch,
      sequence,
      count,
      sent: this.position(),
    };
    const again = this.unconfirmed.findIndex(
      (output) => output.to === to && isSame(output.message, message),
    );
    if (again >= 0) this.unconfirmed.splice(again, 1);
    else this.channel.send(to, message);
    this.outputs.push({ to, message });
  }
}
