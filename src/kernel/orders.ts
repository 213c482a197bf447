import { NONE } from "../model/flat/types.ts";
import type { Core } from "./core.ts";
import { MAX_LINE, overfull } from "./fault.ts";
import { Worklist } from "./worklist.ts";

/** Places with a departure order: their tokens stand in line, and transitions see only the first. */
export class Orders {
  /** The places that may have a next token to show. */
  readonly changed: Worklist;
  /** By ordered place: the slot that shows its first token, or NONE. */
  readonly shown: Int32Array;
  /** By slot of a visible token. */
  private readonly placeOf: Int32Array;
  private readonly core: Core;

  constructor(core: Core) {
    const places = core.tables.orderedPlaces;
    const { tokens } = core.marking;
    this.core = core;
    this.changed = new Worklist(places.length);
    this.shown = new Int32Array(places.length).fill(NONE);
    this.placeOf = new Int32Array(places.length > 0 ? tokens.length : 0);
    places.forEach(({ colours }, place) => {
      for (const { visible } of colours) this.placeOf[visible] = place;
      // The initial tokens line up one of each colour in turn.
      for (let turn = 0, left = colours; left.length > 0; turn++) {
        left = left.filter((colour) => tokens[colour.tokens] > turn);
        for (const { visible } of left) this.join(visible, 1);
      }
    });
  }

  join(visible: number, count: number): void {
    const { tables, lines, random } = this.core;
    const place = this.placeOf[visible];
    const line = tables.queues.length + place;
    const row = tables.orderedPlaces[place];
    if (lines.length(line) + count > MAX_LINE) {
      const advice = "They arrive faster than they leave.";
      throw overfull({ kind: "slot", index: visible }, "tokens in line", advice);
    }
    for (let joined = 0; joined < count; joined++) {
      const key = row.random
        ? lines.keyAtRandom(line, random.of(row.stream))
        : lines.keyInOrder(line);
      lines.join(line, key, visible);
    }
    this.changed.add(place);
  }

  leave(visible: number): void {
    const place = this.placeOf[visible];
    this.core.marking.add(visible, -1);
    this.shown[place] = NONE;
    this.changed.add(place);
  }

  /** Waits until a firing or a round of arrivals is whole, so that a random pick sees them all. */
  showNext(): void {
    const { tables, lines, marking } = this.core;
    while (this.changed.length > 0) {
      const place = this.changed.pop();
      const line = tables.queues.length + place;
      if (this.shown[place] !== NONE || lines.length(line) === 0) continue;
      const next = tables.orderedPlaces[place].random
        ? lines.shiftAtRandom(line)
        : lines.shift(line);
      this.shown[place] = next;
      marking.add(next, 1);
    }
  }
}
