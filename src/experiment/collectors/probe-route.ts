import { Action } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import type { HoldingSlots } from "../../compile/slots.ts";
import { JobClass, Move, OutputBatch, type Tables } from "../../compile/tables.ts";
import { type FlatArc, type FlatProbe, NONE } from "../../model/flat/types.ts";
import type { DurationsPlan, ProbePlan, RouteStop } from "./plan.ts";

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

/** The colours of places that lie on a way from a probe's start to its end. */
function routeOf({ net, layout }: CompiledNet, { from, to, colours }: FlatProbe): HoldingSlots[] {
  const carries = ({ colour }: { colour: number }): boolean => colours?.includes(colour) ?? true;
  const holdingsOf = (arcs: readonly FlatArc[]): HoldingSlots[] =>
    arcs
      .filter(carries)
      .flatMap(({ place, colour }) =>
        layout.holdings[place].filter((each) => each.colour === colour),
      );
  const [starts, ends] = [from, to].map(({ place }) => layout.holdings[place].filter(carries));
  if (from.place === to.place && from.on === "entry" && to.on === "exit") return starts;

  const reached = (
    seeds: HoldingSlots[],
    near: "input" | "output",
    far: typeof near,
    last: number,
  ): Set<HoldingSlots> => {
    const onward = new Map<HoldingSlots, HoldingSlots[]>();
    for (const mode of net.transitions.flatMap(({ modes }) => modes)) {
      const targets = holdingsOf(mode[far]);
      for (const holding of holdingsOf(mode[near]))
        onward.set(holding, [...(onward.get(holding) ?? []), ...targets]);
    }
    const found = new Set(seeds);
    for (const holding of found) {
      if (holding.place === last && !seeds.includes(holding)) continue;
      for (const next of onward.get(holding) ?? []) found.add(next);
    }
    return found;
  };
  const leadsToEnd = reached(ends, "output", "input", from.place);
  const onRoute = [...reached(starts, "input", "output", to.place)].filter((holding) =>
    leadsToEnd.has(holding),
  );
  return [...new Set([...onRoute, ...ends])];
}

/** `timesFor` gives the place where the times of one colour of the end place are kept. */
export function planProbe(
  compiled: CompiledNet,
  probe: FlatProbe,
  timesFor: (colour: number) => DurationsPlan,
): ProbePlan {
  const { tables } = compiled;
  const stops = routeOf(compiled, probe).map(
    ({ place, colour, tokens, queued }): RouteStop => ({
      entry: queued === NONE ? tokens : queued,
      exit: tokens,
      stampOn: place === probe.from.place ? probe.from.on : undefined,
      readOn: place === probe.to.place ? probe.to.on : undefined,
      times: place === probe.to.place ? timesFor(colour) : undefined,
    }),
  );
  const entries = new Set(stops.map(({ entry }) => entry));
  const outputBatches = new Set<number>();
  for (
    let outputBatch = 0;
    outputBatch < tables.outputBatches.length;
    outputBatch += OutputBatch.size
  ) {
    for (
      let move = tables.outputBatches[outputBatch + OutputBatch.moves];
      move < tables.outputBatches[outputBatch + OutputBatch.movesEnd];
      move += Move.size
    ) {
      const isEntry =
        tables.moves[move + Move.action] === Action.add &&
        entries.has(tables.moves[move + Move.target]);
      if (isEntry) outputBatches.add(outputBatch / OutputBatch.size);
    }
  }
  const jobClasses = new Map<number, "place" | "transition">();
  for (let at = 0; at < tables.jobClasses.length; at += JobClass.size) {
    if (tables.jobClasses[at + JobClass.batch] !== NONE)
      jobClasses.set(at / JobClass.size, "transition");
  }
  for (const [slot, jobClass] of jobClassesBySlot(tables))
    if (entries.has(slot)) jobClasses.set(jobClass, "place");
  return { stops, outputBatches, jobClasses };
}
