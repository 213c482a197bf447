import { leavesOf } from "../../expression/formula.ts";
import { Happening } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Companion } from "../../parallel/protocol.ts";
import type { Tally } from "../../stats/tally.ts";
import { areaOf, departuresOf } from "../totals.ts";
import type { Instrument } from "./instrument.ts";
import { Integral } from "./integral.ts";
import type { Instruments } from "./plan.ts";
import { Population } from "./population.ts";
import { Probe } from "./probe.ts";
import { Stay } from "./stay.ts";

interface Capture {
  readonly states: Map<string, unknown>;
  readonly dumped: number;
}

/** The instruments of one kernel: those of the plan that watch its own slots. */
export class Rack implements Companion {
  /** Observations of level 5 that have not been fetched: row, time and value of each. */
  dumped: number[] = [];
  /** By a name that is the same on whichever worker an instrument runs. */
  private readonly instruments = new Map<string, Instrument>();
  private readonly passage: Integral | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: Instruments,
  ) {
    const { core, at } = kernel;
    const dump = (row: number, value: number): void =>
      void this.dumped.push(row, core.now(), value);
    const mount = <Plan, Made extends Instrument>(
      kind: string,
      plans: readonly Plan[],
      anchor: (plan: Plan) => number,
      make: (plan: Plan) => Made,
    ): [Plan, Made][] =>
      plans.flatMap((each, index): [Plan, Made][] => {
        if (at.slots[anchor(each)] === 0) return [];
        const made = make(each);
        this.instruments.set(`${kind} ${index}`, made);
        return [[each, made]];
      });
    const anchorOf = ({ value, transition }: Instruments["integrals"][number]): number =>
      transition?.slot ?? leavesOf(value)[0] ?? 0;

    mount(
      "population",
      plan.populations,
      ({ slots }) => slots[0],
      (each) => new Population(kernel, each),
    );
    mount("integral", plan.integrals, anchorOf, (each) => new Integral(kernel, each));
    mount(
      "probe",
      plan.probes,
      ({ stops }) => stops[0].exit,
      (each) => new Probe(kernel, each, dump),
    );
    const passages = plan.passage === undefined ? [] : [{ at: plan.totals, value: plan.passage }];
    this.passage = mount(
      "passage",
      passages,
      anchorOf,
      (each) => new Integral(kernel, each),
    )[0]?.[1];
    const stayOf: Stay[] = [];
    for (const [{ jobClass }, stay] of mount(
      "stay",
      plan.stays,
      ({ slot }) => slot,
      (each) => new Stay(kernel, each, dump),
    )) {
      if (jobClass === undefined) continue;
      stayOf[jobClass] = stay;
      core.observeJobClass(at.jobClasses[jobClass]);
    }

    const watchers: Instrument[][] = [];
    for (const instrument of this.instruments.values()) {
      for (const slot of instrument.slots) watchers[slot] = [...(watchers[slot] ?? []), instrument];
    }
    const tracers = [...this.instruments.values()].filter(({ trace }) => trace);
    this.attach = () => {
      watchers.forEach((_, slot) => {
        core.observeSlot(at.slots[slot], true);
      });
      core.setTracing(tracers.length > 0);
    };
    kernel.observer = (happening, index, detail) => {
      if (happening === Happening.change) {
        for (const instrument of watchers[index]) instrument.change(index, detail);
        return;
      }
      if (happening === Happening.complete) stayOf[index]?.jobDone();
      for (const instrument of tracers) instrument.trace?.(happening, index, detail);
    };
  }

  /** Starts watching. A saved state is loaded first, so that its tokens are not taken for arrivals. */
  readonly attach: () => void;

  /** Those of other workers read as 0. */
  totals(time: number): Float64Array {
    const { kernel, plan } = this;
    const totals = kernel.totals(time, plan.totals);
    for (const { at, slot } of plan.arrivals) {
      const address = kernel.at.slots[slot];
      if (address === 0) continue;
      totals[at] =
        totals[departuresOf(slot)] + kernel.core.tokensOf(address) - kernel.tables.initial[slot];
    }
    for (const instrument of this.instruments.values()) {
      if (instrument !== this.passage) instrument.addTotals(totals, time);
    }
    return totals;
  }

  /** Laid out as the totals: the present value of each integral, and the rate of each count since `before`. */
  levels(totals: Float64Array, before: Float64Array, elapsed: number): Float64Array {
    const levels = totals.map((total, at) => (total - before[at]) / elapsed);
    this.kernel.tokens().forEach((tokens, slot) => {
      levels[areaOf(slot)] = tokens;
    });
    for (const instrument of this.instruments.values()) {
      if (instrument !== this.passage) instrument.addLevels?.(levels);
    }
    return levels;
  }

  tallies(time: number, restart: boolean): Map<number, Tally> {
    const tallies = new Map<number, Tally>();
    for (const instrument of this.instruments.values())
      instrument.addTallies?.(tallies, time, restart);
    return tallies;
  }

  /** When the condition first held; Infinity if it has not, or is another worker's. */
  passageTime(): number {
    return this.passage?.firstHeld() ?? Infinity;
  }

  capture(): Capture | undefined {
    return this.instruments.size > 0
      ? { states: structuredClone(this.save()), dumped: this.dumped.length }
      : undefined;
  }

  revert(captured: Capture | undefined): void {
    if (!captured) return;
    this.load(structuredClone(captured.states));
    this.dumped.length = captured.dumped;
  }

  save(): Map<string, unknown> {
    return new Map([...this.instruments].map(([name, { state }]) => [name, state]));
  }

  load(states: ReadonlyMap<string, unknown>): void {
    for (const [name, instrument] of this.instruments) instrument.state = states.get(name);
  }
}
