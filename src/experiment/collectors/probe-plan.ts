// Turns a probe's route into tables by slot, mode, output batch and job class.

import { Action } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { movesOfBatch } from "../../compile/moves.ts";
import type { HoldingSlots } from "../../compile/slots.ts";
import { JobClass, Mode, Move, OutputBatch, type Tables } from "../../compile/tables.ts";
import { type FlatProbe, NONE } from "../../model/flat/types.ts";
import type { Binding, Cell } from "../../model/probes/flow-graph.ts";
import { type Route, routeOf } from "../../model/probes/route.ts";
import type { DurationsPlan, ProbePlan, RouteMode, RouteStop } from "./plan.ts";
import { isMultiServerRace, shownSlot } from "./which-token.ts";

/** By the slot that counts its tokens in the queue: the job class of one colour of a queueing place. */
export function jobClassesBySlot({ jobClasses, moves }: Tables): Map<number, number> {
  const found = new Map<number, number>();
  for (let at = 0; at < jobClasses.length; at += JobClass.size) {
    const first = jobClasses[at + JobClass.moves];
    if (first < jobClasses[at + JobClass.movesEnd])
      found.set(moves[first + Move.target], at / JobClass.size);
  }
  return found;
}

/** `timesFor` gives the place where the times of one colour of the end place are kept. */
export function planProbe(
  compiled: CompiledNet,
  probe: FlatProbe,
  timesFor: (colour: number) => DurationsPlan,
): ProbePlan {
  const { net, layout, tables } = compiled;
  const { from, to } = probe;
  const route = routeOf(net, probe);
  const slotsOf = ({ place, colour }: Cell): HoldingSlots => layout.of(place, colour)[0];
  const times = new Map(
    route.onPaths
      .filter(({ place }) => place === to.place)
      .map((cell) => [cell, timesFor(cell.colour)]),
  );
  const stops = route.cells.map((cell): RouteStop => {
    const slots = slotsOf(cell);
    return {
      entry: slots.queued === NONE ? slots.tokens : slots.queued,
      exit: slots.tokens,
      shown: shownSlot(compiled, slots),
      stampOn: cell.place === from.place ? from.on : undefined,
      readOn: cell.place === to.place ? to.on : undefined,
      times: times.get(cell),
    };
  });
  const modes = planModes(compiled, route);

  const entries = new Set(stops.map(({ entry }) => entry));
  const isEntry = (move: number): boolean =>
    tables.moves[move + Move.action] === Action.add &&
    entries.has(tables.moves[move + Move.target]);
  const outputBatches = new Map<number, number>();
  for (let at = 0; at < tables.outputBatches.length; at += OutputBatch.size) {
    const mode = tables.outputBatches[at + OutputBatch.mode] / Mode.size;
    if (modes.has(mode) && movesOfBatch(tables, at).some(isEntry))
      outputBatches.set(at / OutputBatch.size, mode);
  }
  const jobClasses = new Map<number, "place" | "transition">();
  for (const mode of modes.keys()) {
    const jobClass = tables.modes[mode * Mode.size + Mode.jobClass];
    if (jobClass !== NONE) jobClasses.set(jobClass / JobClass.size, "transition");
  }
  for (const [slot, jobClass] of jobClassesBySlot(tables))
    if (entries.has(slot)) jobClasses.set(jobClass, "place");
  const onPaths = route.onPaths.map((cell) => slotsOf(cell).tokens);
  return { stops, modes, outputBatches, jobClasses, onPaths };
}

function planModes({ net, layout }: CompiledNet, route: Route): Map<number, RouteMode> {
  const stopOf = new Map(route.cells.map((cell, stop) => [cell, stop]));
  const planMode = (binding: Binding): RouteMode => {
    const step = route.steps.get(binding);
    const { inputs: carriers = [], outputs = [] } = step ?? {};
    const isJoin = step !== undefined && route.joins.has(step);
    const inputs = [...new Set([...carriers, ...binding.inputs])].flatMap((cell) => {
      const stop = stopOf.get(cell);
      const { count } = binding.mode.input[binding.inputs.indexOf(cell)];
      return stop === undefined ? [] : { stop, count: layout.formula(count) };
    });
    return {
      inputs,
      sources: isJoin ? 1 : carriers.length,
      branches: isJoin ? carriers.length : 0,
      outputs: outputs.flatMap((cell) => stopOf.get(cell) ?? []),
      hasServers: isMultiServerRace(net.transitions[binding.transition]),
    };
  };
  const bindings = new Set(route.cells.flatMap(({ consumers }) => consumers));
  return new Map([...bindings].map((binding) => [binding.index, planMode(binding)]));
}
