import { combineAll, mapLeaves } from "../expression/formula.ts";
import { ALL_COLOURS, type FlatNet, NONE, type Value } from "../model/flat/types.ts";
import type { Regions } from "./regions.ts";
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

/** Which slot counts what. It ties the kernel's numbers back to the net. */
export class SlotLayout {
  /** By place, then as the place lists its colours. */
  readonly holdings: HoldingSlots[][] = [];
  /** By transition: its firings under way. The slot's departures count those that have ended. */
  readonly firings: number[] = [];
  /** By queue. */
  readonly busy: number[] = [];
  readonly initial: number[] = [];
  readonly region: number[] = [];

  constructor(net: FlatNet, regions: Regions) {
    const add = (region: number, initial = 0): number => {
      this.region.push(region);
      return this.initial.push(initial) - 1;
    };
    const addQueue = (queue: number, region: number): void => {
      if (queue !== NONE) this.busy[queue] ??= add(region);
    };
    // Slots are numbered region by region, so that those of one event lie close together.
    this.holdings.length = net.places.length;
    this.firings.length = net.transitions.length;
    this.busy.length = net.queues.length;
    const nodes = [...regions.ofNode.keys()].sort((a, b) => regions.ofNode[a] - regions.ofNode[b]);
    for (const node of nodes) {
      const region = regions.ofNode[node];
      if (node >= net.places.length) {
        this.firings[node - net.places.length] = add(region);
        addQueue(net.transitions[node - net.places.length].queue, region);
        continue;
      }
      const { holdings, capacity, departure, queue } = net.places[node];
      const total = holdings.reduce((sum, { initial }) => sum + initial, 0);
      const placeLoad = capacity < Infinity ? add(region, total) : NONE;
      addQueue(queue, region);
      this.holdings[node] = holdings.map((holding) => {
        const tokens = add(region, holding.initial);
        return {
          place: node,
          colour: holding.colour,
          tokens,
          queued: queue === NONE ? NONE : add(region),
          visible: departure === "any" ? tokens : add(region),
          load: holding.capacity < Infinity ? add(region, holding.initial) : NONE,
          placeLoad,
        };
      });
    }
  }

  get count(): number {
    return this.initial.length;
  }

  /** One entry for a colour that the place holds, all for ALL_COLOURS, else none. */
  of(place: number, colour: number): HoldingSlots[] {
    return this.holdings[place].filter((h) => colour === ALL_COLOURS || h.colour === colour);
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
