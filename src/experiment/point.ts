import type { CompiledNet } from "../compile/compile.ts";
import type { SlotFormula } from "../compile/tables.ts";
import { listNames } from "../model/flat/checks.ts";
import { ModelError, type Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { type Pilot, runPilot } from "./pilot.ts";
import { type Placement, Placer } from "./placement.ts";
import { prepare } from "./prepare.ts";
import { resultRows, type Survey } from "./rows.ts";
import { isReplicated, type Settings } from "./settings.ts";

/** The net at one choice of parameter values, ready to run. An experiment without sweeps has one. */
export class Point {
  readonly compiled: CompiledNet;
  readonly survey: Survey;
  readonly placer: Placer;
  readonly placement: Placement;
  /** The most that one run of it may use. */
  readonly workers: number;
  readonly warnings: readonly Problem[];
  private flown: Pilot | undefined;

  constructor(
    model: Model,
    readonly index: number,
    readonly set: ReadonlyMap<string, number>,
    readonly settings: Settings,
    workers: (compiled: CompiledNet) => number,
  ) {
    const condition = settings.method === "transient" ? settings.condition : undefined;
    const { compiled, warnings } = prepare(model, set, condition);
    const { net, layout } = compiled;
    const passage: SlotFormula | undefined =
      net.condition === undefined ? undefined : layout.formula(net.condition);
    this.compiled = compiled;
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
    this.flown ??= runPilot(this.compiled, { seed, replication: 0 }, until);
    return this.flown;
  }

  /** About the model time that so many events take; more for a large net, so that each transition has its part. */
  timeFor(events: number, perTransition: number): number {
    return (
      Math.max(events, perTransition * this.compiled.net.transitions.length) /
      (this.pilot.rate || 1)
    );
  }
}
