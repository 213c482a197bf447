import { NONE } from "../model/flat/types.ts";
import { Event, type EventList } from "./events.ts";

/** Doubly linked lists of events, newest first, threaded through the events' own records. */
export class Chains {
  readonly first: Int32Array;
  readonly length: Int32Array;
  private readonly events: EventList;

  constructor(events: EventList, count: number) {
    this.events = events;
    this.first = new Int32Array(count).fill(NONE);
    this.length = new Int32Array(count);
  }

  add(chain: number, event: number): void {
    const { records } = this.events;
    const next = this.first[chain];
    records[event + Event.next] = next;
    records[event + Event.previous] = NONE;
    if (next !== NONE) records[next + Event.previous] = event;
    this.first[chain] = event;
    this.length[chain]++;
  }

  remove(chain: number, event: number): void {
    const { records } = this.events;
    const next = records[event + Event.next];
    const previous = records[event + Event.previous];
    if (next !== NONE) records[next + Event.previous] = previous;
    if (previous === NONE) this.first[chain] = next;
    else records[previous + Event.next] = next;
    this.length[chain]--;
  }
}
