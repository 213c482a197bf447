import { Kernel } from "../../kernel/kernel.ts";
import {
  after,
  earlier,
  isBefore,
  LAST_ROUND,
  later,
  type Moment,
  NEVER,
} from "../../kernel/moment.ts";
import { type Companion, faultReport, noOverhead, type Post, type Standing } from "../protocol.ts";
import { type Courier, type Note, NoteKind } from "../roaming/courier.ts";
import type { Party, Report } from "../roaming/party.ts";
import { Past } from "./past.ts";
import type { Throttle } from "./throttle.ts";

/** A straggler is noticed at the end of a turn. */
const STEPS_PER_TURN = 128;
const STEPS_PER_MEETING = 16_384;
/**
 * The moving window is this many times the distance that global virtual time has lately advanced
 * by.
 */
const WINDOW_STRETCHES = 2;
/** With this many rounds at one time, workers stop running ahead, so that a loop without time is seen. */
const MOST_ROUNDS_AHEAD = 32;
/** Copying this many bytes costs about as much as a step. */
const BYTES_PER_STEP = 1000;
const STEPS_PER_SAVE = { least: 32, most: 8192 };

interface Output {
  readonly to: number;
  readonly note: Note;
}

function isSame(a: Note, b: Note): boolean {
  const isSameParcel = a.parcel === b.parcel && a.ticket === b.ticket && a.count === b.count;
  return (
    isSameParcel &&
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
export class Optimist implements Party {
  readonly kernel: Kernel;
  readonly overhead = noOverhead();
  working = 0;
  fault: Standing["fault"];
  /**
   * Called with true before a rollback replays the events that remain valid (coasting forward), and
   * with false after.
   */
  onRollback: ((isReplaying: boolean, from: Moment, to: Moment) => void) | undefined;
  private readonly past: Past;
  /**
   * By timestamp. The kernel has had those before `cursor`, and gets each other when it comes to
   * it.
   */
  private inputs: Note[] = [];
  private cursor = 0;
  private reached: Moment = NEVER;
  /**
   * As they were sent; `discarded` more came before. The `unconfirmed` ones were sent before a
   * rollback, and have not been sent again or cancelled.
   */
  private outputs: Output[] = [];
  private forgotten = 0;
  private doubtful: Output[] = [];
  /** A fault that may be an effect of running ahead, and so may be rolled back. */
  private suspected: Standing["fault"];
  private virtualTime: Moment = { time: 0, round: 0 };
  private window = Infinity;
  private readonly steps = { sinceSave: 0, sinceSync: 0, perSave: STEPS_PER_SAVE.least, all: 0 };

  constructor(
    { tables, seed, worker, plan }: Post,
    private readonly courier: Courier,
    private readonly throttle?: Throttle,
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
      send: (...note) => this.send(...note),
    });
    this.past = new Past(this.kernel);
  }

  get wantsMeeting(): boolean {
    return this.fault !== undefined || this.steps.sinceSync >= STEPS_PER_MEETING;
  }

  follow(companion: Companion): void {
    this.past.companion = companion;
  }

  open(): void {
    this.reached = this.position();
    this.past.clear();
    this.past.save(this.reached, this.forgotten);
  }

  turn(until: number, budget = STEPS_PER_TURN): boolean {
    const { courier, past, steps, virtualTime } = this;
    const hasNews = this.collect();
    const next = this.next();
    const isAhead = next.time > virtualTime.time;
    const horizon = virtualTime.time + (virtualTime.round > MOST_ROUNDS_AHEAD ? 0 : this.window);
    const edge = { time: Math.min(until, horizon), round: LAST_ROUND };
    const isHeld = this.suspected || courier.backlog > 0 || (isAhead && past.isFull);
    if (isHeld || next.time > edge.time || next.time === Infinity)
      return courier.flush() || hasNews;
    if (isAhead && this.throttle?.holds(next.time, virtualTime.time)) return true;
    const start = performance.now();
    const taken = this.run(edge, budget);
    const took = performance.now() - start;
    this.working += took;
    this.throttle?.worked(took);
    steps.sinceSync += taken;
    steps.all += taken;
    if (
      !this.suspected &&
      steps.sinceSave >= steps.perSave &&
      isBefore(past.newest.reached, this.reached)
    ) {
      past.save(this.reached, this.forgotten + this.outputs.length);
      steps.sinceSave = 0;
    }
    this.cancelPassed();
    courier.flush();
    return true;
  }

  report(): Report {
    this.collect();
    const moment = this.next();
    // What is sent at global virtual time counts as committed, so none of it may be unconfirmed.
    this.cancelBefore(after(moment));
    return { nextTime: moment.time, moment };
  }

  adjourn({ moment }: Report, wasStuck: boolean): void {
    const { past, steps } = this;
    const stretch = moment.time - this.virtualTime.time;
    // Workers that are all idle have come to the end of a window that is too short.
    if (wasStuck) this.window *= 2;
    else if (stretch > 0 && steps.sinceSync > 0)
      this.window = Math.max(
        WINDOW_STRETCHES * stretch,
        this.window < Infinity ? this.window / 2 : 0,
      );
    this.virtualTime = moment;
    if (this.suspected && !isBefore(moment, this.reached)) this.fault = this.suspected;
    past.forgetBefore(moment);
    const settled = this.countUpTo(past.oldest.reached);
    this.inputs.splice(0, settled);
    this.cursor -= settled;
    this.outputs.splice(0, past.oldest.sent - this.forgotten);
    this.forgotten = past.oldest.sent;
    // Saving costs the same each time, and a rollback replays half an interval.
    const best = Math.sqrt(
      (2 * (past.oldest.memory.length / BYTES_PER_STEP) * steps.all) /
        (1 + this.overhead.rollbacks),
    );
    steps.perSave = Math.max(STEPS_PER_SAVE.least, Math.min(STEPS_PER_SAVE.most, best));
    steps.sinceSync = 0;
  }

  close(): void {
    const { virtualTime, kernel } = this;
    if (this.fault) return;
    if (isBefore(virtualTime, this.reached)) this.rollBack(after(virtualTime));
    for (const { time, round, parcel, ticket, count, sent } of this.inputs.slice(this.cursor))
      if (!isBefore(virtualTime, sent)) kernel.receive(time, round, parcel, ticket, count);
    [this.inputs, this.outputs, this.doubtful, this.cursor] = [[], [], [], 0];
  }

  private position(): Moment {
    return { time: this.kernel.core.now(), round: this.kernel.core.round() };
  }

  private next(): Moment {
    return this.suspected
      ? this.reached
      : earlier(this.kernel.next(), this.inputs[this.cursor] ?? NEVER);
  }

  /** How many inputs are no later than a timestamp. */
  private countUpTo(moment: Moment): number {
    return this.inputs.findLastIndex((note) => !isBefore(moment, note)) + 1;
  }

  /** Returns how many steps it took. */
  private run(edge: Moment, budget: number): number {
    const { kernel, inputs } = this;
    let left = budget;
    try {
      while (left > 0) {
        const stop = earlier(edge, inputs[this.cursor] ?? edge);
        left -= kernel.advance(stop.time, stop.round, left);
        if (left === 0 || stop === edge) break;
        for (; this.cursor < inputs.length && !isBefore(stop, inputs[this.cursor]); this.cursor++) {
          const { time, round, parcel, ticket, count } = inputs[this.cursor];
          kernel.receive(time, round, parcel, ticket, count);
        }
        this.reached = stop;
      }
    } catch (error) {
      this.suspected = faultReport(error, kernel);
    }
    this.reached = later(this.reached, this.position());
    this.steps.sinceSave += budget - left;
    return budget - left;
  }

  /** Returns whether anything came. */
  private collect(): boolean {
    let first = NEVER;
    const take = (note: Note, from: number): void => {
      const end = this.countUpTo(note);
      first = earlier(first, note);
      if (note.kind === NoteKind.tokens) {
        this.inputs.splice(end, 0, note);
        this.throttle?.arrived(from, note.time);
      } else
        this.inputs.splice(
          this.inputs.findLastIndex((input) => isSame(input, note)),
          1,
        );
    };
    for (let from = 0; from < this.courier.workers; from++) this.courier.collect(from, take);
    if (first === NEVER) return false;
    if (!isBefore(this.reached, first)) {
      this.overhead.rollbacks++;
      this.rollBack(first);
    }
    this.cancelPassed();
    return true;
  }

  /** Goes back to a saved state, and from there forward to just before the timestamp. */
  private rollBack(moment: Moment): void {
    const from = this.reached;
    const { reached, sent } = this.past.restoreBefore(moment);
    this.reached = reached;
    this.cursor = this.countUpTo(reached);
    this.doubtful = [...this.outputs.splice(sent - this.forgotten), ...this.doubtful];
    this.suspected = undefined;
    this.steps.sinceSave = 0;
    this.onRollback?.(true, from, moment);
    while (this.run(moment, STEPS_PER_MEETING) === STEPS_PER_MEETING);
    this.onRollback?.(false, from, moment);
  }

  /** A message that has not been sent again by the time of its sending never will be. */
  private cancelPassed(): void {
    if (this.doubtful.length > 0) this.cancelBefore(this.next());
  }

  private cancelBefore(next: Moment): void {
    for (const { to, note } of this.doubtful) {
      if (!isBefore(note.sent, next)) continue;
      this.courier.send(to, { ...note, kind: NoteKind.anti });
      this.overhead.antiMessages++;
    }
    this.doubtful = this.doubtful.filter(({ note }) => !isBefore(note.sent, next));
  }

  private send(
    to: number,
    time: number,
    round: number,
    parcel: number,
    ticket: number,
    count: number,
  ): void {
    const note: Note = {
      kind: NoteKind.tokens,
      time,
      round,
      parcel,
      ticket,
      count,
      sent: this.position(),
    };
    const again = this.doubtful.findIndex(
      (output) => output.to === to && isSame(output.note, note),
    );
    if (again >= 0) this.doubtful.splice(again, 1);
    else this.courier.send(to, note);
    this.outputs.push({ to, note });
  }
}
