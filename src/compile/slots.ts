// Numbers the slots, the kernel's counters: tokens, loads, firings under way and busy servers.

import { combineAll, mapLeaves } from "../expression/formula.ts";
import {
  ALL_COLOURS,
  bindingCountOf,
  type FlatMode,
  type FlatNet,
  NONE,
  type Value,
} from "../model/flat/types.ts";
import type { Regions } from "./regions.ts";
import { sharedCopy } from "./shared-ints.ts";
import type { SlotFormula } from "./tables.ts";

/** The slots of one colour of one place. Those that the place has no use for are NONE. */
export interface HoldingSlots {
  readonly place: number;
  readonly colour: number;
  /** In the place, or in the depository of a queueing place. */
  readonly tokens: number;
  readonly queued: number;
  /** What input arcs see: `tokens`, unless the place has a departure order. */
  readonly visible: number;
  /** What counts against the colour's capacity, and against the whole place's. */
  readonly load: number;
  readonly placeLoad: number;
}

const MOST_SCANNED = 8;

/** The record of a `HoldingSlots`. */
enum Holding {
  colour,
  tokens,
  queued,
  visible,
  load,
  placeLoad,
  size,
}

/** Which slot counts what. It maps the kernel's numbers back to the net. */
export class SlotLayout {
  /** By transition: its firings under way. The slot's departures count those that have ended. */
  readonly firings: number[] = [];
  /** By three-phase transition whose bindings each have a limited number of servers: the first of their slots. */
  private readonly bindingServers = new Map<number, number>();
  /** All of those slots. */
  readonly ofBindings: number[] = [];
  /** By queue. */
  readonly busy: number[] = [];
  /** The slots that count the tokens in the queues of queueing places. */
  readonly queued: number[] = [];
  readonly initial: Int32Array;
  readonly region: Int32Array;
  /** By place, its offset into `records`; a last entry closes the ranges. */
  private readonly firstRecord: Int32Array;
  private readonly records: Int32Array;
  /** For places of many colours, once asked: the offset of each colour's record. */
  private readonly recordOf = new Map<number, Map<number, number>>();
  private unpacked: readonly HoldingSlots[][] | undefined;

  constructor(net: FlatNet, regions: Regions) {
    this.firstRecord = new Int32Array(net.places.length + 1);
    net.places.forEach(({ holdings }, place) => {
      this.firstRecord[place + 1] = this.firstRecord[place] + holdings.length * Holding.size;
    });
    this.records = new Int32Array(this.firstRecord[net.places.length]);
    const initials: number[] = [];
    const slotRegions: number[] = [];
    const add = (region: number, initial = 0): number => {
      slotRegions.push(region);
      return initials.push(initial) - 1;
    };
    const addQueue = (queue: number, region: number): void => {
      if (queue !== NONE) this.busy[queue] ??= add(region);
    };
    // Slots are numbered region by region, so that those of one event lie close together.
    this.firings.length = net.transitions.length;
    this.busy.length = net.queues.length;
    const nodes = [...regions.ofNode.keys()].sort((a, b) => regions.ofNode[a] - regions.ofNode[b]);
    for (const node of nodes) {
      const region = regions.ofNode[node];
      if (node >= net.places.length) {
        this.firings[node - net.places.length] = add(region);
        const transition = net.transitions[node - net.places.length];
        addQueue(transition.queue, region);
        const bindings =
          transition.kind === "three-phase" && transition.servers < Infinity
            ? bindingCountOf(transition)
            : 1;
        if (bindings > 1) this.bindingServers.set(node - net.places.length, initials.length);
        for (let binding = 0; bindings > 1 && binding < bindings; binding++)
          this.ofBindings.push(add(region));
        continue;
      }
      const { holdings, capacity, departure, queue } = net.places[node];
      const total = holdings.reduce((sum, { initial }) => sum + initial, 0);
      const placeLoad = capacity < Infinity ? add(region, total) : NONE;
      addQueue(queue, region);
      holdings.forEach((holding, at) => {
        const tokens = add(region, holding.initial);
        const queued = queue === NONE ? NONE : add(region);
        const visible = departure === "any" ? tokens : add(region);
        const load = holding.capacity < Infinity ? add(region, holding.initial) : NONE;
        if (queued !== NONE) this.queued.push(queued);
        this.records.set(
          [holding.colour, tokens, queued, visible, load, placeLoad],
          this.firstRecord[node] + at * Holding.size,
        );
      });
    }
    this.initial = sharedCopy(initials);
    this.region = sharedCopy(slotRegions);
  }

  /** `holdingsOf` every place, kept from the first use on. A plain run does without their memory. */
  get holdings(): readonly HoldingSlots[][] {
    this.unpacked ??= Array.from({ length: this.firstRecord.length - 1 }, (_, place) =>
      this.holdingsOf(place),
    );
    return this.unpacked;
  }

  get count(): number {
    return this.initial.length;
  }

  /** As the place lists its colours. Each call makes new objects. */
  holdingsOf(place: number): HoldingSlots[] {
    const { firstRecord } = this;
    const holdings: HoldingSlots[] = [];
    for (let at = firstRecord[place]; at < firstRecord[place + 1]; at += Holding.size)
      holdings.push(this.holdingAt(place, at));
    return holdings;
  }

  /** One entry for a colour that the place holds, all for ALL_COLOURS, else none. */
  of(place: number, colour: number): HoldingSlots[] {
    const first = this.firstRecord[place];
    if (
      colour === ALL_COLOURS ||
      this.firstRecord[place + 1] - first <= MOST_SCANNED * Holding.size
    )
      return this.holdingsOf(place).filter((h) => colour === ALL_COLOURS || h.colour === colour);
    const offsets = this.recordOf.get(place) ?? new Map<number, number>();
    for (
      let at = first + offsets.size * Holding.size;
      at < this.firstRecord[place + 1];
      at += Holding.size
    )
      offsets.set(this.records[at + Holding.colour], at);
    this.recordOf.set(place, offsets);
    const at = offsets.get(colour);
    return at === undefined ? [] : [this.holdingAt(place, at)];
  }

  /** The slot that counts the firings under way against the servers that this mode uses. */
  serversOf(transition: number, { binding }: FlatMode): number {
    const first = this.bindingServers.get(transition);
    return first === undefined ? this.firings[transition] : first + (binding?.index ?? 0);
  }

  private holdingAt(place: number, at: number): HoldingSlots {
    const { records } = this;
    return {
      place,
      colour: records[at + Holding.colour],
      tokens: records[at + Holding.tokens],
      queued: records[at + Holding.queued],
      visible: records[at + Holding.visible],
      load: records[at + Holding.load],
      placeLoad: records[at + Holding.placeLoad],
    };
  }

  formula(value: Value): SlotFormula {
    return mapLeaves(value, ({ place, colour, inQueue }) =>
      combineAll(
        "+",
        this.of(place, colour)
          .map((holding) => ({ leaf: inQueue ? holding.queued : holding.tokens }))
          .filter(({ leaf }) => leaf !== NONE),
        0,
      ),
    );
  }
}
