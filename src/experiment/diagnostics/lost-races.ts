// Proves that a race never fires since another always ends first, as a timeout does beside a bounded delay.

import { ModeKind } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { Mode, Watch } from "../../compile/tables.ts";
import { lawNamed } from "../../model/laws/index.ts";
import { limitsOf } from "./invariant-values.ts";
import type { TokenFlow } from "./token-flow.ts";

/** Undefined unless it is a race that forgets its clock when it is disabled, with a fixed law. */
function delayRange(flow: TokenFlow, mode: number): [least: number, most: number] | undefined {
  if (flow.field(mode, Mode.kind) !== ModeKind.enablingMemory) return undefined;
  const { kind, args, shift } = flow.tables.laws[flow.field(mode, Mode.law)];
  if (typeof shift !== "number" || !args.every((arg) => typeof arg === "number")) return undefined;
  const law = lawNamed(kind);
  return [shift + law.lowerBound(args), shift + (law.upperBound?.(args) ?? Infinity)];
}

/** The rival must need nothing but the one token that this mode needs too, and must take it away. */
export function alwaysLosesRace(compiled: CompiledNet, flow: TokenFlow, mode: number): boolean {
  const [least] = delayRange(flow, mode) ?? [0];
  const { firstWatch, watches } = flow.tables;
  const beats = (rival: number, slot: number): boolean => {
    const [, most] = delayRange(flow, rival) ?? [0, Infinity];
    const inputs = flow.inputsOf(rival);
    if (!(most < least && flow.isPlain(rival) && inputs.size === 1 && inputs.get(slot) === 1))
      return false;
    let putsBack = false;
    flow.forEachMove(rival, (target, count) => {
      putsBack ||= target === slot && count > 0;
    });
    return !putsBack && limitsOf(compiled).most[slot] <= 1;
  };
  return [...flow.inputsOf(mode).keys()].some((slot) => {
    for (let at = firstWatch[slot]; at < firstWatch[slot + 1]; at += Watch.size)
      if (beats(watches[at + Watch.mode] / Mode.size, slot)) return true;
    return false;
  });
}
