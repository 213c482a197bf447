import type { Tables } from "../compile/tables.ts";
import { Choice } from "./choice.ts";
import { Clock } from "./clock.ts";
import { Delay } from "./delay.ts";
import { bindDynamics, type LiveDynamics } from "./dynamics.ts";
import { EventList } from "./events.ts";
import { Lines } from "./lines.ts";
import { Marking } from "./marking.ts";
import { type Seed, Streams } from "./random.ts";

/** What all parts of one kernel share. */
export class Core {
  readonly tables: Tables;
  readonly clock = new Clock();
  readonly events = new EventList();
  readonly random: Streams;
  readonly choice: Choice;
  readonly marking: Marking;
  /** One per queue, then one per ordered place. */
  readonly lines: Lines;
  readonly delays: readonly Delay[];
  readonly dynamics: readonly LiveDynamics[];

  /** Slots of regions that it does not own stay empty. */
  constructor(tables: Tables, seed: Seed, owns: (region: number) => boolean) {
    const tokens = tables.initial.map((count, slot) => (owns(tables.slotRegion[slot]) ? count : 0));
    this.tables = tables;
    this.random = new Streams(tables.streamIds, seed);
    this.choice = new Choice(tables, this.random);
    this.marking = new Marking(tables, tokens, this.clock, this.choice);
    this.lines = new Lines(tables.queues.length + tables.orderedPlaces.length);
    this.delays = tables.laws.map((law) => new Delay(law, tokens));
    this.dynamics = bindDynamics(tables, tokens);
  }
}
