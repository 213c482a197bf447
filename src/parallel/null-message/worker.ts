import { LAST_ROUND } from "../../kernel/codes.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { after, earlier, isBefore, later, NEVER, type Timestamp } from "../../kernel/timestamp.ts";
import { type Channel, type Message, MessageKind } from "../asynchronous/channel.ts";
import type { AsyncWorker, SyncReport } from "../asynchronous/worker.ts";
import { CausalityGraph } from "../lookahead/causality-graph.ts";
import { SendBounds } from "../lookahead/send-bounds.ts";
import { channelsOf } from "../mapping.ts";
import { faultReport, noOverhead, type WorkerSetup, type WorkerStatus } from "../protocol.ts";
import { ConflictResolver } from "./conflict-resolver.ts";
import { hasLookaheadRoundEveryCycle, isHeldOtherwise } from "./cycles.ts";
import { EarliestTimes } from "./earliest-times.ts";

const STEPS_PER_TURN = 1024;
/** `EarliestTimes` goes through the whole of a worker's partition, so it is for small nets. */
const MOST_SLOTS_PREDICTED = 300;
/**
 * After so many turns in which only nulls went round, the workers synchronise to find the next
 * event.
 */
const MOST_EMPTY_TURNS = 64;
/** With lookahead they go on, unless it is so short that they would need this many times as long again. */
const MOST_PATIENCE = 64;
const START: Timestamp = { time: 0, round: 0 };

/**
 * What has been promised on a channel: no tokens before one timestamp, and no conflict before the
 * other.
 */
interface ChannelClock {
  readonly worker: number;
  tokens: Timestamp;
  conflict: Timestamp;
}

/**
 * Chandy, Misra and Bryant's protocol. A worker simulates up to the least clock of its input
 * channels, and sends null messages that promise "no earlier than". When all are blocked, which only a
 * cycle without lookahead can cause, a synchronisation finds the next event and raises every
 * clock to its bound.
 */
export class NullMessageWorker implements AsyncWorker {
  readonly kernel: Kernel;
  readonly overhead = noOverhead();
  working = 0;
  fault: WorkerStatus["fault"];
  private readonly sendBounds: SendBounds;
  private readonly inputs = new Map<number, ChannelClock>();
  private readonly outputs = new Map<number, ChannelClock>();
  private readonly resolvers = new Map<number, ConflictResolver>();
  private readonly predictor:
    | { causality: CausalityGraph; earliestTimes: EarliestTimes }
    | undefined;
  private readonly isFirst: boolean;
  private readonly cannotDeadlock: boolean;
  /** The senders whose channels are always read. */
  private readonly unheld: ReadonlySet<number>;
  private readonly hasQueuesInCuts: boolean;
  /** With such queues: the latest timestamp that it has begun. */
  private begun: Timestamp = { time: -1, round: 0 };
  private until = Infinity;
  private emptyTurns = 0;
  /** The time that was safe at the last event or synchronisation. */
  private emptySince = 0;
  private hasNewInput = true;

  constructor(
    setup: WorkerSetup,
    private readonly channel: Channel,
  ) {
    const {
      tables,
      seed,
      worker,
      plan: { mapping },
    } = setup;
    this.isFirst = worker === 0;
    this.kernel = new Kernel(tables, seed, {
      worker,
      mapping,
      send: (...message) => this.sendTokens(...message),
    });
    this.sendBounds = new SendBounds(this.kernel, setup);
    const clock = (other: number): ChannelClock => ({
      worker: other,
      tokens: START,
      conflict: NEVER,
    });
    const channels = channelsOf(tables, mapping);
    this.unheld = new Set(
      channels.flatMap(([from, to]) =>
        to === worker && isHeldOtherwise(from, worker, channels) ? from : [],
      ),
    );
    this.cannotDeadlock = !mapping.cuts && hasLookaheadRoundEveryCycle(channels, mapping.lookahead);
    for (const [from, to] of channels) {
      if (to === worker) this.inputs.set(from, clock(from));
      if (from === worker) this.outputs.set(to, clock(to));
    }
    for (const [region, members] of mapping.cuts?.members ?? []) {
      const peers = members.filter((member) => member !== worker);
      if (peers.length === members.length) continue;
      for (const clocks of [this.inputs, this.outputs])
        for (const peer of peers) clocks.set(peer, { ...clock(peer), conflict: START });
      const send = (to: number, message: Message): void => {
        this.overhead.conflictMessages++;
        channel.send(to, message);
      };
      this.resolvers.set(
        region,
        new ConflictResolver(
          this.kernel,
          region,
          peers,
          send,
          mapping.cuts?.queuedSlots.get(region),
        ),
      );
    }
    this.hasQueuesInCuts = [...this.resolvers.keys()].some((region) =>
      mapping.cuts?.queuedSlots.has(region),
    );
    if (this.hasQueuesInCuts) this.kernel.core.deferDispatch();
    if (tables.initial.length > MOST_SLOTS_PREDICTED) return;
    const causality = new CausalityGraph(tables, mapping, worker);
    const shared = [...(mapping.cuts?.holders ?? [])].flatMap(([slot, holders]) =>
      holders.length > 1 && causality.holds(slot) ? slot : [],
    );
    this.predictor = {
      causality,
      earliestTimes: new EarliestTimes(this.kernel, causality, shared),
    };
  }

  get wantsSync(): boolean {
    if (this.fault) return true;
    if (this.emptyTurns <= MOST_EMPTY_TURNS) return false;
    if (!this.cannotDeadlock) return true;
    const [safe, goal] = [this.safe().time, Math.min(this.next().time, this.until)];
    const covered = ((safe - this.emptySince) * MOST_EMPTY_TURNS) / this.emptyTurns;
    return goal - safe > MOST_PATIENCE * covered;
  }

  awaitsMessage(until: number): boolean {
    return this.cannotDeadlock && (this.channel.backlog > 0 || this.safe().time <= until);
  }

  turn(until: number, budget = STEPS_PER_TURN): boolean {
    const { channel } = this;
    const wasFlushed = channel.flush();
    this.until = until;
    if (this.fault) return wasFlushed;
    if (channel.backlog > 0) {
      // Round a cycle of full channels, each would otherwise wait for the next to read.
      const taken = [...this.inputs.keys()].filter(
        (from) => this.unheld.has(from) && channel.collect(from, this.take),
      );
      this.hasNewInput ||= taken.length > 0;
      return wasFlushed || taken.length > 0;
    }
    // Any other channel is read only when it holds the worker up, so that a sender far ahead is held up in turn.
    const waitsAt = this.next();
    for (const clock of this.inputs.values()) {
      const isInTheWay =
        this.resolvers.size > 0 ||
        this.unheld.has(clock.worker) ||
        !isBefore(waitsAt, clock.tokens);
      if (isInTheWay && channel.collect(clock.worker, this.take)) this.hasNewInput = true;
    }
    if (!this.hasNewInput) return wasFlushed;
    const safe = this.safe();
    const start = performance.now();
    let progressed = false;
    try {
      progressed = this.work(earlier(safe, { time: until, round: LAST_ROUND }), budget);
    } catch (error) {
      this.fault = faultReport(error, this.kernel);
      return true;
    }
    this.working += performance.now() - start;
    this.hasNewInput = progressed;
    this.emptyTurns = progressed ? 0 : this.emptyTurns + 1;
    if (this.emptyTurns <= 1) this.emptySince = safe.time;
    const sentNull = this.sendNulls(safe, progressed);
    channel.flush();
    return progressed || sentNull;
  }

  report(): SyncReport {
    const safe = this.safe();
    for (const from of this.inputs.keys()) this.channel.collect(from, this.take);
    const next = this.next();
    const wasBehind = this.hasNewInput || isBefore(safe, this.safe());
    return { nextTime: next.time, timestamp: this.bound(next), wasBehind };
  }

  resume({ timestamp, nextTime }: SyncReport, wasStuck: boolean): void {
    // With a cut there is no lookahead, so the bound is the round after the next event.
    const next = { time: nextTime, round: timestamp.time === nextTime ? timestamp.round - 1 : 0 };
    for (const clock of [...this.inputs.values(), ...this.outputs.values()]) {
      clock.tokens = later(clock.tokens, timestamp);
      clock.conflict = later(clock.conflict, next);
    }
    if (wasStuck && nextTime <= this.until && this.isFirst) this.overhead.recoveries++;
    this.emptyTurns = 0;
    this.hasNewInput = true;
  }

  private readonly take = (message: Message, from: number): void => {
    const clock = this.inputs.get(from);
    if (message.kind === MessageKind.tokens)
      this.kernel.receive(
        message.time,
        message.round,
        message.batch,
        message.sequence,
        message.count,
      );
    else if (message.kind !== MessageKind.null)
      this.resolvers.get(message.batch)?.take(message, from);
    else if (clock)
      [clock.tokens, clock.conflict] = [
        later(clock.tokens, message),
        later(clock.conflict, message.sent),
      ];
  };

  private next(): Timestamp {
    let next = this.kernel.next();
    for (const resolver of this.resolvers.values()) next = earlier(next, resolver.next);
    return next;
  }

  private bound(next: Timestamp): Timestamp {
    return this.resolvers.size > 0 ? after(next) : this.sendBounds.bound(next);
  }

  /**
   * Nothing from outside can change what it does before this. A conflict may still be joined at its
   * timestamp.
   */
  private safe(): Timestamp {
    let safe = NEVER;
    for (const { tokens, conflict } of this.inputs.values())
      safe = earlier(safe, earlier(tokens, after(conflict)));
    return safe;
  }

  private work(edge: Timestamp, budget: number): boolean {
    const { kernel, resolvers } = this;
    if (resolvers.size === 0) return kernel.advance(edge.time, edge.round, budget) > 0;
    let progressed = false;
    for (
      let left = budget, timestamp = this.next();
      left > 0 && isBefore(timestamp, edge);
      timestamp = this.next()
    ) {
      const end = after(timestamp);
      if (this.hasQueuesInCuts) {
        const moves = this.workStepwise(timestamp);
        progressed ||= moves > 0;
        left -= moves + 1;
        if (this.isInSession) break;
        continue;
      }
      for (let steps = STEPS_PER_TURN; steps === STEPS_PER_TURN; left -= steps + 1) {
        steps = kernel.advance(end.time, end.round, STEPS_PER_TURN);
        progressed ||= steps > 0;
      }
      for (const resolver of resolvers.values())
        progressed = resolver.resolve(timestamp) || progressed;
      if (this.isInSession) break;
    }
    return progressed;
  }

  private get isInSession(): boolean {
    return [...this.resolvers.values()].some(({ isOpen }) => isOpen);
  }

  /**
   * A region takes its arrivals, and then its services one at a time, firing what it can after each
   * and only then starting others. So one with queues is resolved at each of those points. Returns how
   * many steps and sessions went on.
   */
  private workStepwise(timestamp: Timestamp): number {
    const { kernel, resolvers } = this;
    const end = after(timestamp);
    let moves = 0;
    const isNew = isBefore(this.begun, timestamp);
    this.begun = timestamp;
    // Without a step it still brings the enabling up to date.
    if (isNew)
      moves += kernel.advance(
        end.time,
        end.round,
        Number(kernel.core.startsWithArrivals(timestamp.time, timestamp.round)),
      );
    for (const resolver of isNew ? resolvers.values() : []) resolver.openIfQueued(timestamp, true);
    for (;;) {
      for (const resolver of resolvers.values()) moves += Number(resolver.resolve(timestamp));
      if (this.isInSession || kernel.advance(end.time, end.round, 1) === 0) return moves;
      moves++;
      for (const resolver of resolvers.values()) resolver.openIfQueued(timestamp, false);
    }
  }

  /** A null that only adds a round would go round a cycle for ever, so one is sent only after an event. */
  private sendNulls(safe: Timestamp, progressed: boolean): boolean {
    const { kernel, predictor, inputs } = this;
    const next = this.next();
    const isCut = this.resolvers.size > 0;
    const firstTokens = [...inputs.values()].map(({ tokens }) => tokens).reduce(earlier, NEVER);
    const tokens = earlier(
      this.bound(next),
      isCut ? earlier(after(firstTokens), safe) : this.sendBounds.boundBehind(safe),
    );
    const isSettled =
      kernel.next().time > kernel.time &&
      [...this.resolvers.values()].every(({ next: own }) => own === NEVER);
    const firstGrab = Math.min(...[...inputs.values()].map(({ conflict }) => conflict.time));
    const times =
      isSettled &&
      !isBefore(next, safe) &&
      predictor?.earliestTimes.earliest(
        (from) => inputs.get(from)?.tokens.time ?? Infinity,
        firstGrab,
      );
    const predicted = (node: number | undefined): Timestamp => ({
      time: times && node !== undefined ? times[node] : 0,
      round: 0,
    });
    const rises = (from: Timestamp, to: Timestamp): boolean =>
      progressed ? isBefore(from, to) : from.time < to.time;
    let sentNull = false;
    for (const clock of this.outputs.values()) {
      // Nulls past the end would go round for ever.
      if (this.cannotDeadlock && clock.tokens.time > this.until) continue;
      const forTokens = later(
        clock.tokens,
        later(tokens, predicted(predictor?.causality.border(clock.worker))),
      );
      const forConflict = later(
        clock.conflict,
        later(
          earlier(next, safe),
          predicted(this.hasQueuesInCuts ? undefined : predictor?.causality.conflict),
        ),
      );
      if (!rises(clock.tokens, forTokens) && !rises(clock.conflict, forConflict)) continue;
      [clock.tokens, clock.conflict] = [forTokens, forConflict];
      const { time, round } = forTokens;
      this.channel.send(clock.worker, {
        kind: MessageKind.null,
        time,
        round,
        batch: 0,
        sequence: 0,
        count: 0,
        sent: forConflict,
      });
      this.overhead.nulls++;
      sentNull = true;
    }
    return sentNull;
  }

  private sendTokens(
    to: number,
    time: number,
    round: number,
    batch: number,
    sequence: number,
    count: number,
  ): void {
    const { core } = this.kernel;
    const message: Message = {
      kind: MessageKind.tokens,
      time,
      round,
      batch,
      sequence,
      count,
      sent: { time: core.now(), round: core.round() },
    };
    const promised = this.outputs.get(to)?.tokens ?? NEVER;
    if (isBefore(message, promised))
      throw new Error(`A message for time ${time} was sent after a promise of ${promised.time}`);
    this.channel.send(to, message);
  }
}
