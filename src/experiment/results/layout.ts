// Which rows the results have, which quantity each cell shows, and what must be collected for them.

import { type CompiledNet, transitionOfMode } from "../../compile/compile.ts";
import type { HoldingSlots } from "../../compile/slots.ts";
import type { SlotFormula } from "../../compile/tables.ts";
import { combine, type Formula, leavesOf, mapLeaves } from "../../expression/formula.ts";
import { Total } from "../../kernel/kernel.ts";
import { countedServers } from "../../kernel/link.ts";
import { type FlatPlace, type Index, type Named, NONE } from "../../model/flat/types.ts";
import type { Path, StatsLevel } from "../../model/types.ts";
import type { Quantities } from "../../stats/estimates.ts";
import type {
  ArrivalsPlan,
  CollectorPlan,
  DurationsPlan,
  IntegralPlan,
  PopulationPlan,
  QueueSharing,
  ResidencePlan,
} from "../collectors/plan.ts";
import { jobClassesBySlot, planProbe } from "../collectors/probe-plan.ts";
import { areaOf, departuresOf } from "../collectors/totals.ts";
import { multiServerInputs, shownSlot } from "../collectors/which-token.ts";

export const COLUMNS = [
  "value",
  "meanTokens",
  "throughput",
  "meanResidence",
  "utilisation",
  "arrivalRate",
  "occupancy",
  "placeOccupancy",
  "residenceDeviation",
] as const;
/** Such as `p95`: a percentile that a probe asks for. */
export type PercentileColumn = `p${number}`;
export type Column = (typeof COLUMNS)[number] | PercentileColumn;

/** One line of the results. A column holds the index of its quantity, if the line has one. */
export interface Row extends Named, Partial<Record<Column, number>> {
  /** `queue` is the queue as one place sees it; `servers` is the whole queue. */
  readonly kind: "place" | "queue" | "depository" | "transition" | "servers" | "probe" | "measure";
  readonly colour: string | null;
  /** The numbers of the tallies of its token counts and its residence times. */
  readonly tokenTally?: number;
  readonly timeTally?: number;
  /** The percents of its percentile columns. Their quantities are filled in from its tally. */
  readonly percentiles?: readonly number[];
  /** Of a queue with a limited number of servers: the nodes that use it. */
  readonly users?: readonly Path[];
}

/** What is reported, and what must be measured for it. */
export interface ResultLayout {
  readonly rows: readonly Row[];
  readonly quantities: Quantities;
  readonly collectorPlan: CollectorPlan;
}

export interface LayoutOptions {
  /** Replaces the level of every element. */
  readonly stats?: StatsLevel;
  readonly passage?: SlotFormula;
}

export function layOutResults(compiled: CompiledNet, options: LayoutOptions = {}): ResultLayout {
  return new LayoutBuilder(compiled, options).build();
}

type Cells = { -readonly [K in Column | "tokenTally" | "timeTally"]?: number } & Pick<
  Row,
  "users" | "percentiles"
>;

class LayoutBuilder {
  private readonly rows: Row[] = [];
  private readonly numerator: number[] = [];
  private readonly denominator: number[] = [];
  private readonly scale: number[] = [];
  private readonly formulas = new Map<number, Formula<number>>();
  private readonly arrivals: ArrivalsPlan[] = [];
  private readonly populations: PopulationPlan[] = [];
  private readonly residences: ResidencePlan[] = [];
  private readonly integrals: IntegralPlan[] = [];
  private readonly jobClassOf: ReadonlyMap<number, number>;
  /** The queues whose utilisation none of their users asks for. */
  private readonly unwatched: Set<number>;
  /** By queue: the nodes that use it, if it has a limited number of servers. */
  private readonly users: Path[][];
  private raceInputs: ReturnType<typeof multiServerInputs> | undefined;
  private totals: number;
  private tallies = 0;

  constructor(
    private readonly compiled: CompiledNet,
    private readonly options: LayoutOptions,
  ) {
    this.totals = compiled.layout.count * Total.size;
    this.jobClassOf = jobClassesBySlot(compiled.tables);
    const { queues, places, transitions } = compiled.net;
    this.unwatched = new Set(queues.keys());
    this.users = queues.map(() => []);
    for (const { queue, path } of [...places, ...transitions])
      if (queues[queue]?.servers < Infinity) this.users[queue].push(path);
  }

  build(): ResultLayout {
    const { compiled, options, rows } = this;
    const { net, layout } = compiled;
    for (const { formula, ...measure } of net.measures) {
      const value = this.derived(mapLeaves(formula, (index) => ({ leaf: this.index(index) })));
      this.addRow(measure, "measure", NONE, { value });
    }
    const probes = net.probes.flatMap((probe) => {
      const { percentiles } = probe;
      const level = Math.max(percentiles.length > 0 ? 4 : 3, options.stats ?? probe.stats);
      const plan = planProbe(compiled, probe, (colour) => {
        const times = this.times(level);
        const cells: Cells = { ...this.timeCells(times), percentiles };
        for (const percent of percentiles) cells[`p${percent}`] = this.derived(Number.NaN);
        this.addRow(probe, "probe", colour, cells);
        return times;
      });
      return plan.stops.length > 0 ? plan : [];
    });
    net.places.forEach((place, index) => {
      const holdings = layout.holdingsOf(index);
      if (place.queue !== NONE) this.addPart(place, holdings, "queue");
      this.addPart(place, holdings, place.queue === NONE ? "place" : "depository");
    });
    net.transitions.forEach((transition, index) => {
      if ((options.stats ?? 2) >= 2) this.unwatched.delete(transition.queue);
      this.addRow(transition, "transition", NONE, {
        throughput: this.ratio(departuresOf(layout.firings[index])),
      });
    });
    net.queues.forEach((queue, index) => {
      const busy = (): number =>
        this.ratio(areaOf(layout.busy[index]), NONE, 1 / countedServers(queue.servers));
      this.addRow(
        queue,
        "servers",
        NONE,
        this.unwatched.has(index) ? {} : { utilisation: busy(), users: this.users[index] },
      );
    });

    const { arrivals, populations, residences, integrals, totals, formulas } = this;
    const { passage } = options;
    const firingsOf = (mode: number): number => layout.firings[transitionOfMode(compiled, mode)];
    const together = [
      ...integrals.map(({ value, transition }) => [
        ...leavesOf(value),
        ...(transition ? [transition.slot] : []),
      ]),
      ...probes.map(({ stops, modes }) => [
        ...stops.map(({ exit }) => exit),
        ...[...modes.keys()].map(firingsOf),
      ]),
      ...residences.map(({ slot, races, shown }) => [
        slot,
        ...(shown === undefined ? [] : [shown]),
        ...[...(races?.keys() ?? [])].map(firingsOf),
      ]),
      ...populations.map(({ slots, sharing }) =>
        sharing ? [slots[0], layout.busy[sharing.queue]] : [],
      ),
      leavesOf(passage ?? 0),
    ].filter((slots) => slots.length > 1);
    return {
      rows,
      quantities: {
        numerator: Int32Array.from(this.numerator),
        denominator: Int32Array.from(this.denominator),
        scale: Float64Array.from(this.scale),
        formulas,
      },
      collectorPlan: {
        totals,
        arrivals,
        populations,
        residences,
        integrals,
        probes,
        passage,
        together,
      },
    };
  }

  private addRow(
    { name, path, element }: Named,
    kind: Row["kind"],
    colour: number,
    cells: Cells,
  ): void {
    this.rows.push({
      name,
      path,
      element,
      kind,
      colour: this.compiled.net.colours[colour]?.name ?? null,
      ...cells,
    });
  }

  private addPart(place: FlatPlace, holdings: readonly HoldingSlots[], kind: Row["kind"]): void {
    const inQueue = kind === "queue";
    const slots = holdings.map(({ tokens, queued }) => (inQueue ? queued : tokens));
    const servers = inQueue ? countedServers(this.compiled.net.queues[place.queue].servers) : 1;
    const sharing =
      inQueue && this.users[place.queue].length > 1
        ? {
            queue: place.queue,
            jobClasses: slots.flatMap((slot) => this.jobClassOf.get(slot) ?? []),
          }
        : undefined;
    let whole: number | undefined;
    slots.forEach((slot, at) => {
      const { colour, stats, queueStats } = place.holdings[at];
      const level = this.options.stats ?? (inQueue ? queueStats : stats);
      const cells: Cells = {};
      if ((level ?? 1) >= 1) cells.throughput = this.ratio(departuresOf(slot));
      if ((level ?? 2) >= 2) cells.meanTokens = this.ratio(areaOf(slot));
      if ((level ?? 2) >= 2 && inQueue) this.unwatched.delete(place.queue);
      // Little's law: the token-time spent there, per token that left.
      if (level === undefined) cells.meanResidence = this.ratio(areaOf(slot), departuresOf(slot));
      if ((level ?? 0) >= 1) {
        this.arrivals.push({ at: this.totals, slot });
        cells.arrivalRate = this.ratio(this.totals++);
      }
      if ((level ?? 0) >= 2) {
        cells.tokenTally = this.tallies++;
        const isWhole = slots.length === 1;
        const own = this.population(
          [slot],
          servers,
          cells.tokenTally,
          isWhole ? sharing : undefined,
        );
        whole ??= isWhole ? own : this.population(slots, servers, undefined, sharing);
        cells.occupancy = this.ratio(own);
        if (slots.length > 1) cells.placeOccupancy = this.ratio(whole);
        if (inQueue) cells.utilisation = this.ratio(whole + 1, NONE, 1 / servers);
      }
      if (level !== undefined && level >= 3) {
        const times = this.times(level);
        this.raceInputs ??= multiServerInputs(this.compiled);
        this.residences.push({
          ...times,
          slot,
          jobClass: this.jobClassOf.get(slot),
          races: this.raceInputs.get(slot),
          shown: inQueue ? undefined : shownSlot(this.compiled, holdings[at]),
        });
        Object.assign(cells, this.timeCells(times));
      }
      this.addRow(place, kind, colour, cells);
    });
  }

  /** Returns the index of its first total. */
  private population(
    slots: readonly number[],
    servers: number,
    tally: number | undefined,
    sharing: QueueSharing | undefined,
  ): number {
    this.populations.push({ at: this.totals, slots, servers, tally, sharing });
    this.totals += 2;
    return this.totals - 2;
  }

  /** For the row that is added next. */
  private times(level: number): DurationsPlan {
    this.totals += 3;
    return { at: this.totals - 3, tally: this.tallies++, level, row: this.rows.length };
  }

  private timeCells({ at, tally }: DurationsPlan): Cells {
    const meanResidence = this.ratio(at + 1, at);
    const [mean, meanSquare] = [{ leaf: meanResidence }, { leaf: this.ratio(at + 2, at) }];
    const variance = combine("-", [meanSquare, combine("*", [mean, mean])]);
    const residenceDeviation = this.derived(combine("sqrt", [combine("max", [variance, 0])]));
    return { meanResidence, residenceDeviation, timeTally: tally };
  }

  /** The quantity for one E{}, P{} or X{} of a measure. The kernel's own sums serve where they can. */
  private index(index: Index): number {
    const { layout, net, firstMode } = this.compiled;
    const value = layout.formula(index.kind === "mean" ? index.value : index.condition);
    if (index.kind === "mean") {
      if (typeof value === "object" && "leaf" in value) return this.ratio(areaOf(value.leaf));
      this.integrals.push({ at: this.totals, value });
    } else {
      const slot = layout.firings[index.transition];
      if (typeof value === "number" && value !== 0) return this.ratio(departuresOf(slot));
      const { kind, modes } = net.transitions[index.transition];
      const races = kind === "race" ? modes.map((_, at) => firstMode[index.transition] + at) : [];
      this.integrals.push({ at: this.totals, value, transition: { slot, modes: races } });
    }
    return this.ratio(this.totals++);
  }

  private ratio(above: number, below = NONE, factor = 1): number {
    this.denominator.push(below);
    this.scale.push(factor);
    return this.numerator.push(above) - 1;
  }

  private derived(formula: Formula<number>): number {
    const quantity = this.ratio(NONE);
    this.formulas.set(quantity, formula);
    return quantity;
  }
}
