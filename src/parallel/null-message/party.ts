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
import { Causes } from "../lookahead/causes.ts";
import { Lookout } from "../lookahead/lookout.ts";
import { linesOf } from "../mapping.ts";
import { faultReport, noOverhead, type Post, type Standing } from "../protocol.ts";
import { type Courier, type Note, NoteKind } from "../roaming/courier.ts";
import type { Party, Report } from "../roaming/party.ts";
import { Contest } from "./contest.ts";
import { Foresight } from "./foresight.ts";

const STEPS_PER_TURN = 1024;
/** `EarliestTimes` goes through the whole of a worker's partition, so it is for small nets. */
const MOST_SLOTS_FORESEEN = 300;
/**
 * After so many turns in which only nulls went round, the workers synchronise to find the next
 * event.
 */
const MOST_EMPTY_TURNS = 64;
const START: Moment = { time: 0, round: 0 };

/**
 * What has been promised on a channel: no tokens before one timestamp, and no conflict before the
 * other.
 */
interface Line {
  readonly worker: number;
  tokens: Moment;
  contest: Moment;
}

/**
 * Chandy, Misra and Bryant's protocol. A worker simulates up to the least clock of its input
 * channels, and sends null messages that promise "no earlier than". When all are blocked, as a
 * cycle without lookahead leaves them, a synchronisation finds the next event and raises every
 * clock to its bound.
 */
export class Conservative implements Party {
  readonly kernel: Kernel;
  readonly overhead = noOverhead();
  working = 0;
  fault: Standing["fault"];
  private readonly lookout: Lookout;
  private readonly inputs = new Map<number, Line>();
  private readonly outputs = new Map<number, Line>();
  private readonly contests = new Map<number, Contest>();
  private readonly seer: { causes: Causes; foresight: Foresight } | undefined;
  private readonly isFirst: boolean;
  private emptyTurns = 0;
  private hasNews = true;

  constructor(
    post: Post,
    private readonly courier: Courier,
  ) {
    const {
      tables,
      seed,
      worker,
      plan: { mapping },
    } = post;
    this.isFirst = worker === 0;
    this.kernel = new Kernel(tables, seed, {
      worker,
      mapping,
      send: (...note) => this.sendTokens(...note),
    });
    this.lookout = new Lookout(this.kernel, post);
    const line = (other: number): Line => ({ worker: other, tokens: START, contest: NEVER });
    for (const [from, to] of linesOf(tables, mapping)) {
      if (to === worker) this.inputs.set(from, line(from));
      if (from === worker) this.outputs.set(to, line(to));
    }
    for (const [region, members] of mapping.cuts?.members ?? []) {
      const peers = members.filter((member) => member !== worker);
      if (peers.length === members.length) continue;
      for (const lines of [this.inputs, this.outputs])
        for (const peer of peers) lines.set(peer, { ...line(peer), contest: START });
      const send = (to: number, note: Note): void => {
        this.overhead.conflictMessages++;
        courier.send(to, note);
      };
      this.contests.set(region, new Contest(this.kernel, region, peers, send));
    }
    if (tables.initial.length > MOST_SLOTS_FORESEEN) return;
    const causes = new Causes(tables, mapping, worker);
    const shared = [...(mapping.cuts?.holders ?? [])].flatMap(([slot, holders]) =>
      holders.length > 1 && causes.holds(slot) ? slot : [],
    );
    this.seer = { causes, foresight: new Foresight(this.kernel, causes, shared) };
  }

  get wantsMeeting(): boolean {
    return this.fault !== undefined || this.emptyTurns > MOST_EMPTY_TURNS;
  }

  turn(until: number, budget = STEPS_PER_TURN): boolean {
    const { courier } = this;
    const wasFlushed = courier.flush();
    if (courier.backlog > 0 || this.fault) return wasFlushed;
    // A channel is read only when it holds the worker up, so that a sender far ahead is held up in
    // turn.
    const waitsAt = this.next();
    for (const line of this.inputs.values()) {
      const isInTheWay = this.contests.size > 0 || !isBefore(waitsAt, line.tokens);
      if (isInTheWay && courier.collect(line.worker, this.take)) this.hasNews = true;
    }
    if (!this.hasNews) return wasFlushed;
    const safe = this.safe();
    const start = performance.now();
    let gotOn = false;
    try {
      gotOn = this.work(earlier(safe, { time: until, round: LAST_ROUND }), budget);
    } catch (error) {
      this.fault = faultReport(error, this.kernel);
      return true;
    }
    this.working += performance.now() - start;
    this.hasNews = gotOn;
    this.emptyTurns = gotOn ? 0 : this.emptyTurns + 1;
    const isPromising = this.promise(safe, gotOn);
    courier.flush();
    return gotOn || isPromising;
  }

  report(): Report {
    for (const from of this.inputs.keys()) this.courier.collect(from, this.take);
    const next = this.next();
    return { nextTime: next.time, moment: this.bound(next) };
  }

  adjourn({ moment, nextTime }: Report, wasStuck: boolean): void {
    // With a cut there is no lookahead, so the bound is the round after the next event.
    const next = { time: nextTime, round: moment.time === nextTime ? moment.round - 1 : 0 };
    for (const line of [...this.inputs.values(), ...this.outputs.values()]) {
      line.tokens = later(line.tokens, moment);
      line.contest = later(line.contest, next);
    }
    if (wasStuck && this.isFirst) this.overhead.recoveries++;
    this.emptyTurns = 0;
    this.hasNews = true;
  }

  private readonly take = (note: Note, from: number): void => {
    const line = this.inputs.get(from);
    if (note.kind === NoteKind.tokens)
      this.kernel.receive(note.time, note.round, note.parcel, note.ticket, note.count);
    else if (note.kind !== NoteKind.null) this.contests.get(note.parcel)?.take(note, from);
    else if (line)
      [line.tokens, line.contest] = [later(line.tokens, note), later(line.contest, note.sent)];
  };

  private next(): Moment {
    let next = this.kernel.next();
    for (const contest of this.contests.values()) next = earlier(next, contest.next);
    return next;
  }

  private bound(next: Moment): Moment {
    return this.contests.size > 0 ? after(next) : this.lookout.bound(next);
  }

  /**
   * Nothing from outside can change what it does before this. A conflict may still be joined at its
   * timestamp.
   */
  private safe(): Moment {
    let safe = NEVER;
    for (const { tokens, contest } of this.inputs.values())
      safe = earlier(safe, earlier(tokens, after(contest)));
    return safe;
  }

  private work(edge: Moment, budget: number): boolean {
    const { kernel, contests } = this;
    if (contests.size === 0) return kernel.advance(edge.time, edge.round, budget) > 0;
    let gotOn = false;
    for (
      let left = budget, moment = this.next();
      left > 0 && isBefore(moment, edge);
      moment = this.next()
    ) {
      const end = after(moment);
      for (let steps = STEPS_PER_TURN; steps === STEPS_PER_TURN; left -= steps + 1) {
        steps = kernel.advance(end.time, end.round, STEPS_PER_TURN);
        gotOn ||= steps > 0;
      }
      for (const contest of contests.values()) gotOn = contest.attend(moment) || gotOn;
      if ([...contests.values()].some(({ isOpen }) => isOpen)) break;
    }
    return gotOn;
  }

  /** A null that only adds a round would go round a cycle for ever, so one is sent only after an event. */
  private promise(safe: Moment, gotOn: boolean): boolean {
    const { kernel, seer, inputs } = this;
    const next = this.next();
    const isCut = this.contests.size > 0;
    const firstTokens = [...inputs.values()].map(({ tokens }) => tokens).reduce(earlier, NEVER);
    const tokens = earlier(
      this.bound(next),
      isCut ? earlier(after(firstTokens), safe) : this.lookout.boundBehind(safe),
    );
    const isSettled =
      kernel.next().time > kernel.time &&
      [...this.contests.values()].every(({ next: own }) => own === NEVER);
    const firstGrab = Math.min(...[...inputs.values()].map(({ contest }) => contest.time));
    const times =
      isSettled &&
      !isBefore(next, safe) &&
      seer?.foresight.earliest((from) => inputs.get(from)?.tokens.time ?? Infinity, firstGrab);
    const foreseen = (node: number | undefined): Moment => ({
      time: times && node !== undefined ? times[node] : 0,
      round: 0,
    });
    const rises = (from: Moment, to: Moment): boolean =>
      gotOn ? isBefore(from, to) : from.time < to.time;
    let isPromising = false;
    for (const line of this.outputs.values()) {
      const forTokens = later(
        line.tokens,
        later(tokens, foreseen(seer?.causes.border(line.worker))),
      );
      const forContest = later(
        line.contest,
        later(earlier(next, safe), foreseen(seer?.causes.contest)),
      );
      if (!rises(line.tokens, forTokens) && !rises(line.contest, forContest)) continue;
      [line.tokens, line.contest] = [forTokens, forContest];
      const { time, round } = forTokens;
      this.courier.send(line.worker, {
        kind: NoteKind.null,
        time,
        round,
        parcel: 0,
        ticket: 0,
        count: 0,
        sent: forContest,
      });
      this.overhead.nulls++;
      isPromising = true;
    }
    return isPromising;
  }

  private sendTokens(
    to: number,
    time: number,
    round: number,
    parcel: number,
    ticket: number,
    count: number,
  ): void {
    const { core } = this.kernel;
    const note: Note = {
      kind: NoteKind.tokens,
      time,
      round,
      parcel,
      ticket,
      count,
      sent: { time: core.now(), round: core.round() },
    };
    const promised = this.outputs.get(to)?.tokens ?? NEVER;
    if (isBefore(note, promised))
      throw new Error(`A message for time ${time} was sent after a promise of ${promised.time}`);
    this.courier.send(to, note);
  }
}
