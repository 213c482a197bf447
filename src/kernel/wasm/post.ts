import { EventKind, Happening } from "../codes";
import { Block, Event, phaseOfRound } from "./events";
import { observe, send } from "./host";
import { enlarged, nth } from "./memory";
import { Source, Stream } from "./random";
import { state } from "./state";

/** The part of a parcel that goes to one block, or to one other worker. Its index is the parcel's. */
@unmanaged
export class Leg extends Source {
  /** Null if it goes to another worker. */
  block: Block | null;
  worker: i32;
  moves: usize;
  movesEnd: usize;
  /** 1 if it matters whether it comes before or after another parcel of the same moment. */
  ordered: i32;
  nextLeg: Leg | null;
}

/**
 * A leg that arrives in the next round of the block in hand. These are most of the traffic in a net
 * of race transitions, and they skip the event list unless their order matters.
 */
@unmanaged
export class Letter {
  leg: Leg;
  ticket: i32;
  count: i32;
}

/** Carries parcels to the moment, the block and the worker where they arrive. */
export class Post {
  /** A parcel that takes no time arrives in the next round; any other in round 0 of its time. */
  @inline static send(parcel: Leg, sender: Stream, count: i32, time: f64): void {
    const round = time > state.time ? 0 : state.round + 1;
    const ticket = sender.ticket();
    if (state.tracing) {
      state.arrival = time;
      observe(Happening.send, parcel.index, ticket);
    }
    let leg = parcel;
    do {
      const block = leg.block;
      if (<i32>(round !== 0) & <i32>(block === state.block)) {
        Post.addLetter(leg, ticket, count);
        state.orderedLetters += leg.ordered;
      } else if (block) Post.schedule(block, leg, time, round, ticket, count);
      else send(leg.worker, time, round, leg.index, ticket, count);
      leg = changetype<Leg>(leg.nextLeg);
    } while (leg);
  }

  static schedule(block: Block, leg: Leg, time: f64, round: i32, ticket: i32, count: i32): void {
    const event = Event.create(EventKind.delivery, leg, ticket);
    event.phase = phaseOfRound(round);
    event.count = count;
    event.arrival = state.time;
    block.schedule(event, time);
  }

  /** Moves the letters to the event list. */
  @inline static fileLetters(round: i32): void {
    for (let at = 0; at < state.letterCount; at++) {
      const letter = nth<Letter>(state.letters, at);
      Post.schedule(state.block, letter.leg, state.time, round, letter.ticket, letter.count);
    }
    state.letterCount = 0;
    state.orderedLetters = 0;
  }

  /** Makes the letters all arrivals of the present round, in the order of the event list. */
  static gather(): void {
    const block = state.block;
    Post.fileLetters(state.round);
    while (block.hasDue(state.time, phaseOfRound(state.round))) {
      const event = block.take();
      Post.addLetter(changetype<Leg>(event.source), event.ticket, event.count);
      event.release();
    }
  }

  @inline private static addLetter(leg: Leg, ticket: i32, count: i32): void {
    if (state.letterCount === state.letterRoom) Post.makeRoom();
    const letter = nth<Letter>(state.letters, state.letterCount++);
    letter.leg = leg;
    letter.ticket = ticket;
    letter.count = count;
  }

  private static makeRoom(): void {
    const room = max(16, 2 * state.letterRoom);
    state.letters = enlarged(
      state.letters,
      state.letterRoom * offsetof<Letter>(),
      room * offsetof<Letter>(),
    );
    state.letterRoom = room;
  }
}
