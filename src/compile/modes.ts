// Writes the table record of each firing mode, with the dependency lists of the slots.

import { leavesOf } from "../expression/formula.ts";
import {
  contenderOf,
  type FlatMode,
  type FlatNet,
  type FlatTransition,
  MAX_TOKENS,
  NONE,
} from "../model/flat/types.ts";
import { exponential } from "../model/laws/exponential.ts";
import { Action, ModeKind, UpdatePolicy } from "./codes.ts";
import { type Conditions, conditionsOf } from "./conditions.ts";
import type { Regions } from "./regions.ts";
import { sharedCopy, sharedInts } from "./shared-ints.ts";
import type { SlotLayout } from "./slots.ts";
import type { Moves, TableWriter } from "./table-writer.ts";
import {
  type DynamicArc,
  type Dynamics,
  Mode,
  type SlotFormula,
  type Tables,
  Watch,
} from "./tables.ts";

type ModeTables = Pick<
  Tables,
  "modes" | "modeWeight" | "needs" | "dynamics" | "firstWatch" | "watches"
>;

interface Effects {
  readonly now: Moves;
  readonly later: Moves;
  readonly arcs: DynamicArc[];
}

function kindOf({ kind, ageMemory }: FlatTransition, { delay }: FlatMode): ModeKind {
  if (kind === "immediate") return ModeKind.immediate;
  if (kind === "three-phase") return ModeKind.threePhase;
  if (delay?.kind === exponential.kind && delay.shift === 0) return ModeKind.exponential;
  return ageMemory ? ModeKind.ageMemory : ModeKind.enablingMemory;
}

/** Writes the record of each mode, and the dependency lists that lead from slots to modes. */
export class ModeWriter {
  private readonly modes: Int32Array;
  private readonly modeWeight: Float64Array;
  private readonly needs: number[] = [];
  private readonly dynamics: Dynamics[] = [];
  /** Each `Watch` record follows the slot that it is on. */
  private readonly watches: number[] = [];
  private readonly net: FlatNet;
  private readonly regions: Regions;
  private readonly layout: SlotLayout;
  private readonly writer: TableWriter;

  constructor(
    net: FlatNet,
    regions: Regions,
    layout: SlotLayout,
    writer: TableWriter,
    count: number,
  ) {
    this.net = net;
    this.regions = regions;
    this.layout = layout;
    this.writer = writer;
    this.modes = sharedInts(count * Mode.size);
    this.modeWeight = new Float64Array(count);
  }

  /** `hasBit` says that it is the only mode of a conflict entry in a small region. */
  write(index: number, owner: number, mode: FlatMode, entry: number, hasBit: boolean): void {
    const { net, layout, writer } = this;
    const transition = net.transitions[owner];
    const offset = index * Mode.size;
    const record = this.modes.subarray(offset, offset + Mode.size);
    const kind = kindOf(transition, mode);
    const conditions = conditionsOf(net, layout, owner, mode);
    const { now, later, arcs } = this.effectsOf(owner, mode, offset);
    const law = mode.delay ? writer.law(mode.delay, { kind: "mode", index }) : NONE;
    const batch = writer.batch(later, offset);
    const dynamics: Dynamics = {
      condition: conditions.rest,
      degree: conditions.degree,
      modeWeight: layout.formula(mode.weight),
      transitionWeight: layout.formula(contenderOf(transition, mode).weight),
      arcs,
    };
    const isDynamic = dynamics.condition !== 1 || arcs.length > 0;
    const hasDegree = transition.kind === "race" && transition.servers > 1;
    const isPlainEntry = hasBit && !isDynamic;

    record[Mode.kind] = kind;
    record[Mode.region] = this.regions.ofNode[net.places.length + owner];
    record[Mode.entry] = entry;
    [record[Mode.moves], record[Mode.movesEnd]] = writer.range(now);
    record[Mode.batch] = batch;
    record[Mode.counter] = layout.firings[owner];
    record[Mode.law] = law;
    record[Mode.jobClass] =
      transition.queue === NONE
        ? NONE
        : writer.jobClass(transition.queue, law, mode.priority, [], batch);
    record[Mode.dynamics] = isDynamic ? this.dynamics.push(dynamics) - 1 : NONE;
    record[Mode.needs] = this.needs.length;
    for (const { slot, count } of hasDegree ? conditions.atLeast : []) this.needs.push(slot, count);
    record[Mode.needsEnd] = this.needs.length;
    record[Mode.servers] = Math.min(transition.servers, MAX_TOKENS);
    record[Mode.updatePolicy] =
      kind === ModeKind.exponential
        ? UpdatePolicy.late
        : isPlainEntry
          ? UpdatePolicy.entryBit
          : UpdatePolicy.early;
    const rate = kind === ModeKind.exponential ? writer.laws[law].args : [];
    record[Mode.unmet] = this.watch(offset, conditions, hasDegree, [conditions.rest, ...rate]);
    this.modeWeight[index] = typeof mode.weight === "number" ? mode.weight : 0;
  }

  finish(): ModeTables {
    const entry = 1 + Watch.size;
    const firstWatch = sharedInts(this.layout.count + 1);
    for (let at = 0; at < this.watches.length; at += entry)
      firstWatch[this.watches[at]] += Watch.size;
    for (let slot = 1; slot < firstWatch.length; slot++) firstWatch[slot] += firstWatch[slot - 1];
    const watches = sharedInts((this.watches.length / entry) * Watch.size);
    for (let at = this.watches.length - entry; at >= 0; at -= entry) {
      firstWatch[this.watches[at]] -= Watch.size;
      watches.set(this.watches.slice(at + 1, at + entry), firstWatch[this.watches[at]]);
    }
    const { modes, modeWeight, dynamics } = this;
    return { modes, modeWeight, dynamics, firstWatch, watches, needs: sharedCopy(this.needs) };
  }

  /** Returns how many thresholds the initial marking does not meet. */
  private watch(
    mode: number,
    { atLeast, below }: Conditions,
    hasDegree: boolean,
    formulas: readonly SlotFormula[],
  ): number {
    const { initial } = this.layout;
    const followed = new Set(formulas.flatMap(leavesOf));
    let unmet = 0;
    for (const { slot, count } of atLeast) {
      if (hasDegree) followed.add(slot);
      // The degree of a race with one input arc says by itself whether it is enabled.
      if (hasDegree && atLeast.length === 1) continue;
      this.watches.push(slot, count, mode, -1);
      if (initial[slot] < count) unmet++;
    }
    for (const { slot, count } of below) {
      this.watches.push(slot, count, mode, 1);
      if (initial[slot] >= count) unmet++;
    }
    for (const slot of followed) this.watches.push(slot, 0, mode, 0);
    return unmet;
  }

  private effectsOf(owner: number, mode: FlatMode, offset: number): Effects {
    const { net, layout, writer } = this;
    const { ofNode } = this.regions;
    const isThreePhase = net.transitions[owner].kind === "three-phase";
    const counter = layout.firings[owner];
    const effects: Effects = { now: [], later: [], arcs: [] };
    for (const slot of isThreePhase ? new Set([counter, layout.serversOf(owner, mode)]) : []) {
      effects.now.push(Action.add, slot, 1);
      effects.later.push(Action.add, slot, -1);
    }
    for (const kind of ["input", "output"] as const) {
      for (const arc of mode[kind]) {
        const count = layout.formula(arc.count);
        const each = typeof count === "number" ? count : 1;
        const now = kind === "input" ? writer.take(arc, each) : writer.reserve(arc, each);
        const later: Moves = [];
        const isAtOnce = !isThreePhase && ofNode[arc.place] === ofNode[net.places.length + owner];
        if (kind === "output") (isAtOnce ? now : later).push(...writer.put(arc, each));
        if (typeof count === "number") {
          effects.now.push(...now);
          effects.later.push(...later);
        } else {
          const outputBatches = {
            now: writer.batch(now, offset),
            later: writer.batch(later, offset),
          };
          effects.arcs.push({ count, ...outputBatches });
        }
      }
    }
    return effects;
  }
}
