import { Limit, MAX_LINE } from "../codes";
import { exceed } from "./host";
import { Line } from "./lines";
import { addTo, Slot } from "./slots";
import { isEnd, state } from "./state";

/** One colour of an ordered place. */
@unmanaged
export class OrderedColour {
  order: Order;
  /** 1 while the first in line is of this colour. */
  visible: Slot;
}

/** A place with a departure order: its tokens stand in line, and transitions see only the first. */
@unmanaged
export class Order extends Line {
  atRandom: bool;
  showsOne: bool;
  nextListed: Order;
  nextUnshown: Order | null;

  enter(visible: Slot, count: i32): void {
    this.lineUp(visible, count);
    this.list();
  }

  lineUp(visible: Slot, count: i32): void {
    if (count > MAX_LINE - this.length) exceed(Limit.tokensInOrder, visible.index);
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
    this.nextListed = state.changedOrders;
    state.changedOrders = this;
  }
}

/** Waits until a firing or a round of arrivals is whole, so that a random pick sees them all. */
export function showNextTokens(): void {
  while (!isEnd(state.changedOrders)) {
    const order = state.changedOrders;
    state.changedOrders = order.nextListed;
    order.nextListed = changetype<Order>(0);
    if (order.showsOne || order.length === 0) continue;
    order.showsOne = true;
    addTo(changetype<Slot>(order.atRandom ? order.shiftAndAdvance() : order.shift()), 1);
  }
}
