import { EventKind, TraceKind } from "../codes";
import { trace } from "./collectors/listeners";
import { Block, Event, phaseOfRound } from "./events";
import { send } from "./host";
import { enlarged, nth } from "./memory";
import { MoveList } from "./mode";
import { Stream } from "./random";
import { state } from "./state";

/**
 * A move list that arrives in the next round of the current block. These are most of the traffic in
 * a net of race transitions, and they skip the event list unless their order matters.
 */
@unmanaged
export class Arrival {
  moveList: MoveList;
  sequence: i32;
  count: i32;
}

/** Routes output batches to the timestamp, the block and the worker where they arrive. */
export class Delivery {
  /**
   * An output batch that takes no time arrives in the next round; any other in round 0 of its time.
   */
  @inline static send(batch: MoveList, sender: Stream, count: i32, time: f64): void {
    const round = time > state.time ? 0 : state.round + 1;
    const sequence = sender.nextSequence();
    if (state.tracing) {
      state.observedTime = time;
      trace(TraceKind.send, batch.index, sequence);
    }
    let moveList = batch;
    do {
      const block = moveList.block;
      if (<i32>(round !== 0) & <i32>(block === state.block)) {
        Delivery.addArrival(moveList, sequence, count);
        state.orderedArrivals += moveList.ordered;
      } else if (block) Delivery.schedule(block, moveList, time, round, sequence, count);
      else send(moveList.worker, time, round, moveList.index, sequence, count);
      moveList = changetype<MoveList>(moveList.next);
    } while (moveList);
  }

  static schedule(
    block: Block,
    moveList: MoveList,
    time: f64,
    round: i32,
    sequence: i32,
    count: i32,
  ): void {
    const event = Event.create(EventKind.delivery, moveList, sequence);
    event.phase = phaseOfRound(round);
    event.count = count;
    event.arrival = state.time;
    block.schedule(event, time);
  }

  /** Moves the pending arrivals to the event list. */
  @inline static scheduleArrivals(round: i32): void {
    for (let at = 0; at < state.arrivalCount; at++) {
      const arrival = nth<Arrival>(state.arrivals, at);
      Delivery.schedule(
        state.block,
        arrival.moveList,
        state.time,
        round,
        arrival.sequence,
        arrival.count,
      );
    }
    state.arrivalCount = 0;
    state.orderedArrivals = 0;
  }

  /**
   * Fills `state.arrivals` with all that arrives in the present round, in the order of the event
   * list.
   */
  static gatherArrivals(): void {
    const block = state.block;
    Delivery.scheduleArrivals(state.round);
    while (block.hasDue(state.time, phaseOfRound(state.round))) {
      const event = block.take();
      Delivery.addArrival(changetype<MoveList>(event.source), event.sequence, event.count);
      event.release();
    }
  }

  @inline private static addArrival(moveList: MoveList, sequence: i32, count: i32): void {
    if (state.arrivalCount === state.arrivalCapacity) Delivery.makeRoom();
    const arrival = nth<Arrival>(state.arrivals, state.arrivalCount++);
    arrival.moveList = moveList;
    arrival.sequence = sequence;
    arrival.count = count;
  }

  private static makeRoom(): void {
    const room = max(16, 2 * state.arrivalCapacity);
    state.arrivals = enlarged(
      state.arrivals,
      state.arrivalCapacity * offsetof<Arrival>(),
      room * offsetof<Arrival>(),
    );
    state.arrivalCapacity = room;
  }
}
