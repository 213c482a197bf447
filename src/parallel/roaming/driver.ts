import type { Kernel } from "../../kernel/kernel.ts";
import { Agreed, Barrier } from "../barrier.ts";
import {
  type Commons,
  type Companion,
  type Driver,
  type Post,
  type Standing,
  workersOf,
} from "../protocol.ts";
import { Courier } from "./courier.ts";
import type { Party, PartyMaker, Report } from "./party.ts";

/**
 * Words of the channel's signals: the synchronisation that has been requested, and how many workers
 * are idle.
 */
const CALLED = 0;
const IDLE = 1;
/** Turns without progress before a worker counts as idle, and before it sleeps. */
const PATIENCE = { idle: 48, sleep: 400 };

/**
 * Runs an `AsyncWorker` on a real thread. All synchronise when all are idle, one wants it, or time
 * is up.
 */
export class RoamingDriver implements Driver {
  readonly kernel: Kernel;
  private readonly party: Party;
  private readonly courier: Courier;
  private readonly barrier: Barrier;
  private readonly signals: Int32Array;
  private readonly spent = { working: 0, waiting: 0, messaging: 0 };
  private meetings = 0;
  private busy = 0;

  constructor(post: Post, commons: Commons, makeParty: PartyMaker) {
    const workers = workersOf(post.plan);
    this.courier = new Courier(commons.messages, post.worker, workers);
    this.barrier = new Barrier(commons.barrier, post.worker, workers);
    this.signals = this.courier.signals;
    this.party = makeParty(post, this.courier);
    this.kernel = this.party.kernel;
  }

  follow(companion: Companion): void {
    this.party.follow?.(companion);
  }

  advance(until: number, milliseconds: number): Standing {
    const { party, barrier, spent } = this;
    const { values } = barrier;
    const start = performance.now();
    const before = this.busy;
    party.open?.();
    let { agreed, carryOn } = this.meet(true, false);
    while (carryOn && agreed.nextTime <= until && agreed.nextTime < Infinity) {
      const wasStuck = this.roam(until, start + milliseconds);
      ({ agreed, carryOn } = this.meet(performance.now() < start + milliseconds, wasStuck));
    }
    party.close?.();
    values[Agreed.negatedClock] = -this.kernel.time;
    barrier.meet();
    spent.waiting += performance.now() - start - (this.busy - before);
    spent.working = party.working;
    spent.messaging = Math.max(0, this.busy - party.working);
    const clock = Math.abs(values[Agreed.negatedClock]);
    return {
      nextTime: agreed.nextTime,
      clock,
      interrupted: !carryOn,
      spent,
      overhead: party.overhead,
      fault: party.fault,
    };
  }

  private meet(hasTime: boolean, isIdle: boolean): { agreed: Report; carryOn: boolean } {
    const { party, barrier, courier } = this;
    const { values } = barrier;
    do {
      courier.flush();
      barrier.meet();
      const { nextTime, moment } = party.report();
      values[Agreed.boundTime] = moment.time;
      values[Agreed.boundRound] = moment.round;
      values[Agreed.nextTime] = nextTime;
      values[Agreed.carryOn] = Number(hasTime && !party.fault);
      values[Agreed.quiet] = courier.backlog > 0 ? 0 : isIdle ? 2 : 1;
      barrier.meet();
    } while (values[Agreed.quiet] === 0);
    const moment = { time: values[Agreed.boundTime], round: values[Agreed.boundRound] | 0 };
    const agreed: Report = { nextTime: values[Agreed.nextTime], moment };
    party.adjourn(agreed, values[Agreed.quiet] === 2);
    this.meetings = (this.meetings + 1) | 0;
    return { agreed, carryOn: values[Agreed.carryOn] === 1 };
  }

  /** Takes turns until a synchronisation is requested, and returns whether it was idle then. */
  private roam(until: number, deadline: number): boolean {
    const { party, courier, signals, meetings } = this;
    const isCalled = (): boolean => Atomics.load(signals, CALLED) === meetings;
    const call = (): void => {
      Atomics.store(signals, CALLED, meetings);
      for (let worker = 0; worker < courier.workers; worker++) courier.wake(worker);
    };
    let fruitless = 0;
    let before = performance.now();
    const turn = (): boolean => {
      const gotOn = party.turn(until);
      const now = performance.now();
      if (gotOn) this.busy += now - before;
      before = now;
      if (gotOn && fruitless >= PATIENCE.idle) Atomics.sub(signals, IDLE, 1);
      fruitless = gotOn ? 0 : fruitless + 1;
      const allIdle =
        fruitless === PATIENCE.idle && Atomics.add(signals, IDLE, 1) + 1 === courier.workers;
      if (allIdle || party.wantsMeeting || now > deadline) call();
      return gotOn || isCalled();
    };
    do {
      if (fruitless < PATIENCE.sleep) turn();
      else {
        courier.sleep(turn);
        before = performance.now();
      }
    } while (!isCalled());
    if (fruitless >= PATIENCE.idle) Atomics.sub(signals, IDLE, 1);
    return fruitless >= PATIENCE.idle;
  }
}
