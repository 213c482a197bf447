import { Limit, MAX_QUEUE_LENGTH } from "../codes";
import { exceed } from "./host";
import { PriorityQueue } from "./priority-queue";
import { addTo, Slot } from "./slots";
import { isEnd, state } from "./state";

/** One colour of an ordered place. */
@unmanaged
export class OrderedColour {
  place: OrderedPlace;
  /** 1 while the first in line is of this colour. */
  visible: Slot;
}

/** A place with a departure order: its tokens stand in line, and transitions see only the first. */
@unmanaged
export class OrderedPlace extends PriorityQueue {
  atRandom: bool;
  showsOne: bool;
  nextListed: OrderedPlace;
  nextUnshown: OrderedPlace | null;

  enter(visible: Slot, count: i32): void {
    this.insertTokens(visible, count);
    this.list();
  }

  insertTokens(visible: Slot, count: i32): void {
    if (count > MAX_QUEUE_LENGTH - this.length) exceed(Limit.tokensInOrderedPlace, visible.index);
    for (let joined = 0; joined < count; joined++) {
      this.join(this.atRandom ? this.keyAtRandom() : this.keyInOrder(), changetype<usize>(visible));
    }
  }

  leave(visible: Slot): void {
    addTo(visible, -1);
    this.showsOne = false;
    this.list();
  }

  list(): void {
    if (changetype<usize>(this.nextListed) !== 0) return;
    this.nextListed = state.changedPlaces;
    state.changedPlaces = this;
  }
}

/** Waits until a firing or a round of arrivals is whole, so that a random pick sees them all. */
export function showNextTokens(): void {
  while (!isEnd(state.changedPlaces)) {
    const place = state.changedPlaces;
    state.changedPlaces = place.nextListed;
    place.nextListed = changetype<OrderedPlace>(0);
    if (place.showsOne || place.length === 0) continue;
    place.showsOne = true;
    addTo(changetype<Slot>(place.atRandom ? place.shiftAndAdvance() : place.shift()), 1);
  }
}
