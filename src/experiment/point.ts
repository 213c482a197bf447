import type { CompiledNet } from "../compile/compile.ts";
import type { SlotFormula } from "../compile/tables.ts";
import { listNames } from "../model/flat/checks.ts";
import { ModelError, type Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { workersOf } from "../parallel/protocol.ts";
import { type Pilot, runPilot } from "./pilot.ts";
import { type Placement, Placer } from "./placement.ts";
import { prepareSheddable } from "./prepare.ts";
import { resultRows, type Survey } from "./rows.ts";
import { isReplicated, type Settings } from "./settings.ts";

/** With fewer nodes, a net takes too little memory to spend time on giving some back. */
const LARGE_NET = 100_000;

/** The net at one choice of parameter values, ready to run. An experiment without sweeps has one. */
export class Point {
  readonly compiled: CompiledNet;
  readonly survey: Survey;
  readonly placer: Placer;
  readonly placement: Placement;
  /** The most that one run of it may use. */
  readonly workers: number;
  readonly warnings: readonly Problem[];
  private readonly shedNet: () => void;
  private flown: Pilot | undefined;

  constructor(
    model: Model,
    readonly index: number,
    readonly set: ReadonlyMap<string, number>,
    readonly settings: Settings,
    workers: (compiled: CompiledNet) => number,
    private readonly collectGarbage?: () => void,
  ) {
    const condition = settings.method === "transient" ? settings.condition : undefined;
    const { compiled, warnings, shed } = prepareSheddable(model, set, condition);
    const { net, layout } = compiled;
    const passage: SlotFormula | undefined =
      net.condition === undefined ? undefined : layout.formula(net.condition);
    this.compiled = compiled;
    this.shedNet = shed;
    this.warnings = warnings;
    this.survey = resultRows(compiled, { stats: settings.stats, passage });
    const names = new Set(settings.targets && this.survey.rows.map(({ name }) => name));
    const unknown = settings.targets?.filter((name) => !names.has(name)) ?? [];
    if (unknown.length > 0)
      throw new ModelError(`There is no result named ${listNames(unknown)} to make precise.`);
    const { instruments } = this.survey;
    const isAlone = !isReplicated(settings) && !settings.sweeps?.length;
    this.workers = workers(compiled);
    this.placer = new Placer(
      compiled,
      { ...settings, workers: this.workers, isAlone, instruments },
      () => this.pilot,
    );
    this.placement = this.placer.place();
  }

  get pilot(): Pilot {
    const { seed, until = Infinity } = this.settings;
    if (!this.flown) {
      this.flown = runPilot(this.compiled, { seed, replication: 0 }, until);
      if (this.isLarge) this.collectGarbage?.();
    }
    return this.flown;
  }

  /** A run on one worker has no LPs to move, and needs the flat net only to name a fault or a deadlock. */
  lighten(): void {
    if (workersOf(this.placement) > 1 || !this.isLarge) return;
    this.shedNet();
    this.placer.forgetGraphs();
    this.collectGarbage?.();
  }

  /** About the model time that so many events take; more for a large net, so that each transition has its part. */
  timeFor(events: number, perTransition: number): number {
    return (
      Math.max(events, perTransition * this.compiled.layout.firings.length) / (this.pilot.rate || 1)
    );
  }

  private get isLarge(): boolean {
    return this.compiled.regions.ofNode.length >= LARGE_NET;
  }
}
