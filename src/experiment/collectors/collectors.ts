import { leavesOf } from "../../expression/formula.ts";
import { TraceKind } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { ExternalState } from "../../parallel/protocol.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import { IntegralCollector } from "./integral.ts";
import type { CollectorPlan } from "./plan.ts";
import { PopulationCollector } from "./population.ts";
import { ProbeCollector } from "./probe.ts";
import { ResidenceCollector } from "./residence.ts";
import { areaOf, departuresOf } from "./totals.ts";
import { serverThatIsDone } from "./which-token.ts";

interface Capture {
  readonly states: Map<string, unknown>;
  readonly dumped: number;
}

/** The collectors of one kernel: those of the plan that watch its own slots. */
export class Collectors implements ExternalState {
  /** Observations of level 5 that have not been fetched: row, time and value of each. */
  dumped: number[] = [];
  /** By a name that is the same on whichever worker a collector runs. */
  private readonly byName = new Map<string, Collector>();
  private readonly passage: IntegralCollector | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: CollectorPlan,
  ) {
    const { core, at } = kernel;
    const dump = (row: number, value: number): void =>
      void this.dumped.push(row, core.now(), value);
    const create = <Plan, Made extends Collector>(
      kind: string,
      plans: readonly Plan[],
      anchor: (plan: Plan) => number,
      make: (plan: Plan) => Made,
    ): [Plan, Made][] =>
      plans.flatMap((each, index): [Plan, Made][] => {
        if (at.slots[anchor(each)] === 0) return [];
        const made = make(each);
        this.byName.set(`${kind} ${index}`, made);
        return [[each, made]];
      });
    const anchorOf = ({ value, transition }: CollectorPlan["integrals"][number]): number =>
      transition?.slot ?? leavesOf(value)[0] ?? 0;

    const populations = create(
      "population",
      plan.populations,
      ({ slots }) => slots[0],
      (each) => new PopulationCollector(kernel, each),
    );
    create("integral", plan.integrals, anchorOf, (each) => new IntegralCollector(kernel, each));
    const probes = create(
      "probe",
      plan.probes,
      ({ stops }) => stops[0].exit,
      (each) => new ProbeCollector(kernel, each, dump),
    );
    const passages = plan.passage === undefined ? [] : [{ at: plan.totals, value: plan.passage }];
    this.passage = create(
      "passage",
      passages,
      anchorOf,
      (each) => new IntegralCollector(kernel, each),
    )[0]?.[1];
    const residenceOf: ResidenceCollector[] = [];
    const raceWatchers: Collector[][] = [];
    const watchRace = (mode: number, collector: Collector): void => {
      raceWatchers[mode] = [...(raceWatchers[mode] ?? []), collector];
      core.observeRace(at.modes[mode]);
    };
    for (const [{ modes }, probe] of probes)
      for (const [mode, { hasServers }] of modes) if (hasServers) watchRace(mode, probe);
    for (const [{ jobClass, races }, residence] of create(
      "stay",
      plan.residences,
      ({ slot }) => slot,
      (each) => new ResidenceCollector(kernel, each, dump),
    )) {
      for (const mode of races?.keys() ?? []) watchRace(mode, residence);
      if (jobClass === undefined) continue;
      residenceOf[jobClass] = residence;
      core.observeJobClass(at.jobClasses[jobClass]);
    }

    const sharers: PopulationCollector[][] = [];
    for (const [{ sharing }, population] of populations) {
      if (!sharing) continue;
      sharers[sharing.queue] = [...(sharers[sharing.queue] ?? []), population];
      core.observeQueue(at.queues[sharing.queue]);
    }

    const watchers: Collector[][] = [];
    for (const collector of this.byName.values()) {
      for (const slot of collector.slots) watchers[slot] = [...(watchers[slot] ?? []), collector];
    }
    const tracers = [...this.byName.values()].filter(({ trace }) => trace);
    this.attach = () => {
      watchers.forEach((_, slot) => {
        core.observeSlot(at.slots[slot], true);
      });
      core.setTracing(tracers.length > 0);
    };
    kernel.observer = (traceKind, index, detail) => {
      if (traceKind === TraceKind.change) {
        for (const collector of watchers[index]) collector.change(index, detail);
        return;
      }
      if (traceKind === TraceKind.expire) {
        const server = serverThatIsDone(kernel, index, detail);
        for (const collector of raceWatchers[index]) collector.serverDone?.(index, server);
        return;
      }
      if (traceKind === TraceKind.dispatch) {
        for (const population of sharers[index]) population.serversChanged();
        return;
      }
      if (traceKind === TraceKind.complete) residenceOf[index]?.jobDone();
      for (const collector of tracers) collector.trace?.(traceKind, index, detail);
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
    for (const collector of this.byName.values()) {
      if (collector !== this.passage) collector.addTotals(totals, time);
    }
    return totals;
  }

  /** Laid out as the totals: the present value of each integral, and the rate of each count since `before`. */
  levels(totals: Float64Array, before: Float64Array, elapsed: number): Float64Array {
    const levels = totals.map((total, at) => (total - before[at]) / elapsed);
    this.kernel.tokens().forEach((tokens, slot) => {
      levels[areaOf(slot)] = tokens;
    });
    for (const collector of this.byName.values()) {
      if (collector !== this.passage) collector.addLevels?.(levels);
    }
    return levels;
  }

  tallies(time: number, restart: boolean): Map<number, Tally> {
    const tallies = new Map<number, Tally>();
    for (const collector of this.byName.values()) collector.addTallies?.(tallies, time, restart);
    return tallies;
  }

  /** When the condition first held; Infinity if it has not, or is another worker's. */
  passageTime(): number {
    return this.passage?.firstHeld() ?? Infinity;
  }

  capture(): Capture | undefined {
    return this.byName.size > 0
      ? { states: structuredClone(this.save()), dumped: this.dumped.length }
      : undefined;
  }

  revert(captured: Capture | undefined): void {
    if (!captured) return;
    const states = structuredClone(captured.states);
    for (const [name, collector] of this.byName) collector.state = states.get(name);
    this.dumped.length = captured.dumped;
  }

  save(): Map<string, unknown> {
    return new Map([...this.byName].map(([name, { state }]) => [name, state]));
  }

  /** Call it after the kernel has been loaded. */
  load(states: ReadonlyMap<string, unknown>): void {
    for (const [name, collector] of this.byName) {
      const saved = states.get(name);
      collector.state = collector.restored?.(saved) ?? saved;
    }
  }
}
