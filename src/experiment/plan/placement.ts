import type { CompiledNet } from "../../compile/compile.ts";
import { Fault } from "../../kernel/fault.ts";
import type { Mapping } from "../../kernel/mapping.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { ModelError } from "../../model/problem.ts";
import type { RunSettings } from "../../model/types.ts";
import { cutIntoBlocks, needsBlocks } from "../../parallel/blocks.ts";
import { contracted, type Graph, totalOf } from "../../parallel/clustering/graph.ts";
import {
  type Activity,
  departuresIn,
  forEachCrossing,
  trafficOf,
} from "../../parallel/clustering/traffic.ts";
import { findBorderDistances } from "../../parallel/lookahead/border-distances.ts";
import {
  assignedWorkers,
  lpOfRegions,
  MappingUnits,
  mappingOf,
  namedProcessors,
  withCuts,
} from "../../parallel/mapping.ts";
import { findCuts } from "../../parallel/null-message/cut-regions.ts";
import type { Plan } from "../../parallel/protocol.ts";
import { workersOf } from "../../parallel/protocol.ts";
import { PROTOCOL_DEFINITIONS } from "../../parallel/registry.ts";
import { findStep } from "../../parallel/window/time-step.ts";
import { COSTS, predictedSpeedUp, tryWindows } from "../../parallel/window/trial-run.ts";
import type { CollectorPlan } from "../collectors/plan.ts";
import { UsageError } from "../settings/settings.ts";
import type { Pilot } from "./pilot-run.ts";

/** With this many events per worker in the plain lookahead, looking further costs more than it saves. */
const AMPLE_WINDOW = 150;
/** A split must promise this much, since a prediction is rough. */
const SPEED_UP_THAT_PAYS = 1.25;
/** What a window costs, in steps, when its bound is found by looking further: fitted to lanes and cycles. */
const BOUND_SEARCH_STEPS = 80;
/**
 * A split loses about 0.3 s at its start, while its code is compiled, and a run of fewer events is over
 * before that is made up. The events of a net beyond the size of the cache take longer.
 */
const EVENTS_WORTH_SPLITTING = { small: 9e6, large: 3e6 };
/** Time Warp has more code to compile, and gains less afterwards. */
const LONGER_FOR_TIME_WARP = 2.5;
const REGIONS_IN_CACHE = 4000;
const TRIAL_STEPS = 100_000;
/** Time Warp pays with this many events per message, if the state that it saves is not larger than this. */
const LOOSE = { events: 1000, slots: 50_000 };
/** Following every path through a net of more slots takes longer than most runs. */
const MOST_SLOTS_FOR_PATHS = 200_000;
/** A move must take this much off the busiest worker. */
const RELIEF_THAT_PAYS = 0.07;

/** How one run uses the machine. */
export interface Placement extends Plan {
  /** What the user should know about the choice. */
  readonly notes: readonly string[];
  /** The run may go over to fewer workers and back, as it finds them faster. */
  readonly isTuned?: boolean;
}

interface Request extends RunSettings {
  readonly workers: number;
  /** No other run of the experiment can use the workers instead. */
  readonly isAlone: boolean;
  readonly collectorPlan: CollectorPlan;
}

/** Chooses a protocol, and who runs what under it. */
export class Placer {
  /** Sets of regions that must share a worker and a block. */
  private readonly together: readonly (readonly number[])[];
  private known: { traffic: Graph; units: MappingUnits } | undefined;

  constructor(
    private readonly compiled: CompiledNet,
    private readonly request: Request,
    private readonly pilot: () => Pilot,
  ) {
    this.together = request.collectorPlan.together.map((slots) =>
      slots.map((slot) => compiled.tables.slotRegion[slot]),
    );
  }

  place(): Placement {
    const { compiled, request } = this;
    const { protocol = "auto", workers, method } = request;
    if (protocol === "serial" || (protocol === "auto" && workers === 1)) return this.serial();
    if (method === "recurrence" && protocol === "auto") return this.serial();
    if (method === "regenerative" || method === "recurrence") {
      const why =
        method === "recurrence"
          ? "the recurrences need no events."
          : "the regenerative method must see the whole marking after every event.";
      if (protocol === "auto") return this.serial(why);
      throw new UsageError(`The ${protocol} protocol cannot be used: ${why}`);
    }
    const unshared =
      typeof SharedArrayBuffer === "undefined" &&
      `${globalThis.crossOriginIsolated ? "this browser has no SharedArrayBuffer" : "the page is not cross-origin isolated"}, so workers cannot share memory.`;
    const refusal =
      unshared || (protocol !== "auto" && PROTOCOL_DEFINITIONS[protocol].refusal?.(compiled));
    if (refusal && protocol === "auto") return this.serial(refusal);
    if (refusal) throw new ModelError(`The ${protocol} protocol cannot run: ${refusal}`);

    const { traffic, units } = this.graphs;
    const workerOfRegion = units.map(traffic, workers);
    const plan =
      protocol === "auto" ? this.best(workerOfRegion) : this.plan(protocol, workerOfRegion);
    if (typeof plan === "string") return this.serial(plan);
    const cut = plan.mapping.cuts
      ? []
      : [...lpOfRegions(compiled).cut].map((lp) => compiled.net.lps[lp].name);
    const note = `Some nodes of ${listNames(cut)} must stay with nodes of another LP, and run there.`;
    const isTuned = protocol === "auto" && !this.isWished;
    return { ...plan, notes: cut.length > 0 ? [note] : [], isTuned };
  }

  /** The same protocol on fewer workers. */
  narrowed({ protocol }: Plan, workers: number): Plan {
    if (workers === 1) return this.serial();
    const { traffic, units } = this.graphs;
    return this.plan(protocol, units.map(traffic, workers), workers);
  }

  /** Another plan for the load that a run has lately had, if one is worth the move. */
  remap(plan: Plan, lately: Activity): { plan: Plan; moved: number; relief: number } | undefined {
    const { mapping, protocol } = plan;
    if (mapping.cuts) return undefined;
    const traffic = trafficOf(this.compiled, lately);
    const { workerOfRegion, moved, left } = this.graphs.units.remap(
      traffic,
      mapping.workerOfRegion,
      workersOf(plan),
    );
    if (left > 1 - RELIEF_THAT_PAYS) return undefined;
    const other = this.plan(protocol, workerOfRegion, workersOf(plan));
    const keepsLookahead = Math.min(...other.mapping.lookahead) >= Math.min(...mapping.lookahead);
    return keepsLookahead ? { plan: other, moved, relief: 1 - left } : undefined;
  }

  /** The protocol that promises most for a mapping, with its speed-up. */
  forecast(workerOfRegion: Int32Array): { plan: Plan; speedUp: number; eventsPerWindow: number } {
    const { compiled, request } = this;
    const { workers, seed = 1, until } = request;
    const plan = this.plan("window", workerOfRegion);
    const { load } = contracted(this.graphs.traffic, workerOfRegion);
    const balanced = totalOf(load) / Math.max(...load);
    const plain = this.eventsPerWindow(plan.mapping);
    if (plain >= 8 * AMPLE_WINDOW)
      return { plan, speedUp: 0.95 * balanced, eventsPerWindow: plain };
    if (compiled.tables.initial.length > MOST_SLOTS_FOR_PATHS)
      return { plan, speedUp: 1, eventsPerWindow: plain };
    let speedUp = 0;
    let eventsPerWindow = 0;
    try {
      const trial = tryWindows(
        { tables: compiled.tables, seed: { seed, replication: 0 }, plan },
        TRIAL_STEPS,
        until,
      );
      [speedUp, eventsPerWindow] = [
        predictedSpeedUp(
          trial,
          workers,
          plan.borderDistances && { ...COSTS, stage: BOUND_SEARCH_STEPS },
        ),
        trial.steps / trial.windows / workers,
      ];
    } catch (error) {
      // The run itself will name it.
      if (!(error instanceof Fault)) throw error;
    }
    const optimistic = this.isLoose(workerOfRegion) ? 0.8 * balanced : 0;
    return optimistic > speedUp
      ? { plan: this.plan("time-warp", workerOfRegion), speedUp: optimistic, eventsPerWindow }
      : { plan, speedUp, eventsPerWindow };
  }

  /** How the LPs as they are would do on so many workers: the share of the load by worker, and the forecast. */
  assess(): { loads: number[]; speedUp: number; plan: Plan } {
    const { traffic, units } = this.graphs;
    const { workers } = this.request;
    const workerOfRegion = units.map(traffic, workers);
    const loads = new Array<number>(workers).fill(0);
    const total = totalOf(traffic.load);
    for (const [region, worker] of workerOfRegion.entries())
      loads[worker] += traffic.load[region] / total;
    return { loads, ...this.forecast(workerOfRegion) };
  }

  /** They are built again if they are needed. */
  forgetGraphs(): void {
    this.known = undefined;
  }

  /** Processors given by hand are a wish to see the net run on them, whether or not that pays. */
  private get isWished(): boolean {
    return namedProcessors(this.compiled).length > 1;
  }

  private get graphs(): NonNullable<Placer["known"]> {
    this.known ??= {
      traffic: trafficOf(this.compiled, this.pilot()),
      units: new MappingUnits(this.compiled, this.together),
    };
    return this.known;
  }

  private serial(why?: string): Placement {
    const { workers, isAlone } = this.request;
    return {
      protocol: "serial",
      mapping: this.mapping(new Int32Array(this.compiled.regions.count), 1),
      notes: why && isAlone && workers > 1 ? [`Running on one worker: ${why}`] : [],
    };
  }

  private mapping(workerOfRegion: Int32Array, workers: number): Mapping {
    const { compiled, together } = this;
    const blocks = needsBlocks(compiled)
      ? cutIntoBlocks(compiled, this.graphs.traffic, workerOfRegion, together, this.pilot().rate)
      : undefined;
    return mappingOf(compiled, workerOfRegion, workers, blocks);
  }

  private eventsPerWindow({ lookahead }: Mapping): number {
    return (this.pilot().rate * Math.min(...lookahead)) / lookahead.length || 0;
  }

  private plan(
    protocol: Plan["protocol"],
    workerOfRegion: Int32Array,
    workers = this.request.workers,
  ): Plan {
    const { compiled } = this;
    const mapping = this.mapping(workerOfRegion, workers);
    const cuts = protocol === "null-message" && this.cuts(workerOfRegion);
    if (cuts) return { protocol, mapping: withCuts(mapping, cuts) };
    if (protocol === "time-step") return { protocol, mapping, step: 1, ...findStep(compiled) };
    const looksFurther =
      (protocol === "window" || protocol === "null-message") &&
      this.eventsPerWindow(mapping) < AMPLE_WINDOW &&
      compiled.tables.initial.length <= MOST_SLOTS_FOR_PATHS;
    const distances = looksFurther ? findBorderDistances(compiled, mapping) : undefined;
    // Where some message can follow another within twice the plain lookahead, some always will.
    const gains = distances?.some(
      ({ minTransit }, worker) =>
        mapping.lookahead[worker] === 0 || minTransit > 2 * mapping.lookahead[worker],
    );
    return { protocol, mapping, borderDistances: gains ? distances : undefined };
  }

  /** The conflict sets that lassos cut. One that a collector reads as a whole stays whole. */
  private cuts(workerOfRegion: Int32Array): Mapping["cuts"] {
    const { compiled, request } = this;
    const { net, tables } = compiled;
    const assigned = assignedWorkers(compiled, request.workers);
    const wishOf = new Map(
      net.lps.flatMap(({ transitions }, lp) =>
        transitions.map((index) => [net.places.length + index, assigned[lp]] as const),
      ),
    );
    const shared = request.collectorPlan.populations.flatMap(({ slots }) =>
      slots.length > 1 ? tables.slotRegion[slots[0]] : [],
    );
    const whole = new Set([...this.together.flat(), ...shared]);
    return findCuts(
      compiled,
      workerOfRegion,
      (node) => wishOf.get(node),
      (region) => !whole.has(region),
    );
  }

  /** Whether messages are so rare that running ahead is seldom undone, and saving states is cheap. */
  private isLoose(workerOfRegion: Int32Array): boolean {
    const { compiled, request } = this;
    const { layout, tables } = compiled;
    const pilot = this.pilot();
    let messages = 1;
    forEachCrossing(compiled, (from, to, _, transition) => {
      if (workerOfRegion[from] !== workerOfRegion[to])
        messages += departuresIn(pilot, layout.firings[transition]);
    });
    const isPlain =
      request.collectorPlan.totals === pilot.totals.length && tables.initial.length <= LOOSE.slots;
    return isPlain && pilot.rate * pilot.time >= LOOSE.events * messages;
  }

  /** A plan, or why one worker is better. */
  private best(workerOfRegion: Int32Array): Plan | string {
    const { isWished } = this;
    if (!isWished && workerOfRegion.every((worker) => worker === workerOfRegion[0]))
      return "the net does not split into parts that can be simulated apart.";
    const { plan, speedUp, eventsPerWindow } = this.forecast(workerOfRegion);
    if (isWished) return plan;
    if (speedUp >= SPEED_UP_THAT_PAYS) {
      const size = this.compiled.regions.count > REGIONS_IN_CACHE ? "large" : "small";
      const least =
        EVENTS_WORTH_SPLITTING[size] * (plan.protocol === "time-warp" ? LONGER_FOR_TIME_WARP : 1);
      const isShort = this.pilot().rate * (this.request.until ?? Infinity) < least;
      return isShort ? "the run is too short to gain from a split." : plan;
    }
    if (eventsPerWindow >= AMPLE_WINDOW)
      return "its parts are too unequal, or are busy at different times.";
    if (!(this.pilot().rate > 0 && eventsPerWindow >= 0))
      return "too little happens in the net to share out.";
    return eventsPerWindow < 1.5
      ? "tokens would cross between workers with next to no lookahead, so they would meet after every event."
      : `each worker would have only about ${Math.ceil(eventsPerWindow)} events between barriers, too few to gain from.`;
  }
}
