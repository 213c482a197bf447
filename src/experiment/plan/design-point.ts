import type { CompiledNet } from "../../compile/compile.ts";
import { prepareReleasable } from "../../compile/prepare.ts";
import type { SlotFormula } from "../../compile/tables.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { ModelError, type Problem } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";
import { workersOf } from "../../parallel/protocol.ts";
import { layOutResults, type ResultLayout } from "../results/layout.ts";
import { CONDITION_TARGETS, isReplicated, type Settings, targetsOf } from "../settings/settings.ts";
import { type Pilot, runPilot } from "./pilot-run.ts";
import { type Placement, Placer } from "./placement.ts";
import { divideAmongRuns } from "./worker-division.ts";

/** With fewer nodes, a net takes too little memory to spend time on giving some back. */
const LARGE_NET = 100_000;

/** The net at one choice of parameter values, ready to run. An experiment without sweeps has one. */
export class DesignPoint {
  readonly compiled: CompiledNet;
  readonly resultLayout: ResultLayout;
  readonly placer: Placer;
  readonly placement: Placement;
  /** The runs that are pooled, and the groups of workers that they take turns on. 1 under other methods. */
  readonly runs: number;
  readonly groups: number;
  /** The most that one run of it may use. */
  readonly workers: number;
  readonly warnings: readonly Problem[];
  private readonly releaseNet: () => void;
  private pilotRun: Pilot | undefined;

  constructor(
    model: Model,
    readonly index: number,
    readonly set: ReadonlyMap<string, number>,
    readonly settings: Settings,
    workers: (compiled: CompiledNet) => number,
    private readonly collectGarbage?: () => void,
  ) {
    const condition = settings.method === "transient" ? settings.condition : undefined;
    const { compiled, warnings, releaseNet } = prepareReleasable(model, set, condition);
    const { net, layout } = compiled;
    const passage: SlotFormula | undefined =
      net.condition === undefined ? undefined : layout.formula(net.condition);
    this.compiled = compiled;
    this.releaseNet = releaseNet;
    this.warnings = warnings;
    this.resultLayout = layOutResults(compiled, { stats: settings.stats, passage });
    const names = new Set(settings.targets && this.resultLayout.rows.map(({ name }) => name));
    if (passage !== undefined) for (const name of Object.values(CONDITION_TARGETS)) names.add(name);
    const unknown = targetsOf(settings).filter((name) => !names.has(name));
    if (unknown.length > 0)
      throw new ModelError(`There is no result named ${listNames(unknown)} to make precise.`);
    const { collectorPlan } = this.resultLayout;
    const divided = divideAmongRuns(settings, compiled, workers(compiled));
    const isAlone = divided.runs === 1 && !isReplicated(settings) && !settings.sweeps?.length;
    this.runs = divided.runs;
    this.groups = divided.groups;
    this.workers = divided.workers;
    this.placer = new Placer(
      compiled,
      { ...settings, workers: this.workers, isAlone, collectorPlan },
      () => this.pilot,
    );
    this.placement = this.placer.place();
  }

  get pilot(): Pilot {
    const { seed, until = Infinity } = this.settings;
    if (!this.pilotRun) {
      this.pilotRun = runPilot(this.compiled, { seed, replication: 0 }, until);
      if (this.isLarge) this.collectGarbage?.();
    }
    return this.pilotRun;
  }

  /** Frees what a large net no longer needs. A run on one worker has no LPs to move, and needs the flat net only to name a fault or a deadlock. */
  releaseMemory(): void {
    if (workersOf(this.placement) > 1 || !this.isLarge) return;
    this.releaseNet();
    this.placer.forgetGraphs();
    this.collectGarbage?.();
  }

  /** About the model time that so many events take; more for a large net, so that each transition has its part. */
  timeFor(events: number, perTransition: number): number {
    return (
      Math.max(events, perTransition * this.compiled.layout.firings.length) / (this.pilot.rate || 1)
    );
  }

  /**
   * The model time of one step of slow motion: a window, if the run is split and that is of a size to
   * watch, and else a part of the time between two firings of a transition.
   */
  get paceStep(): number {
    const gap = this.timeFor(1, 1);
    const window = Math.min(...this.placement.mapping.lookahead);
    return window > gap / 16 && window <= gap ? window : gap / 4;
  }

  private get isLarge(): boolean {
    return this.compiled.regions.ofNode.length >= LARGE_NET;
  }
}
