// The records of a probe's route. experiment/collectors/plan.ts says what their fields mean.

import { Formula } from "../formula";
import { allocate, make, nth } from "../memory";
import { Slot } from "../slots";
import { Durations } from "./durations";
import { TokenLine } from "./token-line";

@unmanaged
export class Stop {
  line: TokenLine;
  exit: Slot;
  times: Durations | null;
  /** Each is a `StopPart`, or 0. */
  stampOn: i32;
  readOn: i32;
}

@unmanaged
export class RouteArc {
  stop: Stop;
  count: Formula;
}

/** Its inputs follow it in memory, and then its outputs. */
@unmanaged
export class RouteMode {
  inputs: i32;
  outputs: i32;
  sources: i32;
  branches: i32;

  @inline arc(position: i32): RouteArc {
    return nth<RouteArc>(changetype<usize>(this) + offsetof<RouteMode>(), position);
  }

  feeds(stop: Stop): bool {
    for (let at = 0; at < this.outputs; at++)
      if (this.arc(this.inputs + at).stop === stop) return true;
    return false;
  }
}

export function newStop(
  line: TokenLine,
  exit: Slot,
  times: Durations | null,
  stampOn: i32,
  readOn: i32,
): Stop {
  const stop = make<Stop>();
  stop.line = line;
  stop.exit = exit;
  stop.times = times;
  stop.stampOn = stampOn;
  stop.readOn = readOn;
  return stop;
}

export function newRouteMode(inputs: i32, outputs: i32, sources: i32, branches: i32): RouteMode {
  const mode = changetype<RouteMode>(
    allocate(offsetof<RouteMode>() + (inputs + outputs) * offsetof<RouteArc>()),
  );
  mode.inputs = inputs;
  mode.outputs = outputs;
  mode.sources = sources;
  mode.branches = branches;
  return mode;
}

export function setRouteArc(mode: RouteMode, position: i32, stop: Stop, count: Formula): void {
  mode.arc(position).stop = stop;
  mode.arc(position).count = count;
}
