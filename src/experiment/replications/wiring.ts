// The nodes and arcs of a net in the terms of its slots, for showing a run's counts as tokens that move.

import type { CompiledNet } from "../../compile/compile.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Id, Path } from "../../model/types.ts";

/** The fields of an entry of `Wiring.arcs`. */
export enum WiredArc {
  /** As node indices. */
  transition,
  place,
  /** The slot that it takes from or puts into. */
  slot,
  /** An index into `colours`, or PLAIN. */
  colour,
  isOutput,
  size,
}

export interface Wiring {
  /** The places, then the transitions. */
  readonly paths: readonly Path[];
  readonly colours: readonly Id[];
  /** By transition: the slot of its firings under way, whose departures are those that have ended. */
  readonly firings: Int32Array;
  readonly initial: Int32Array;
  /** The input and output arcs of all modes, each once. */
  readonly arcs: Int32Array;
}

export function wiringOf({ net, layout }: CompiledNet): Wiring {
  const arcs: number[] = [];
  net.transitions.forEach(({ modes }, index) => {
    for (const kind of ["input", "output"] as const) {
      const seen = new Set<number>();
      for (const { place, colour } of modes.flatMap((mode) => mode[kind])) {
        const [{ tokens, queued }] = layout.of(place, colour);
        const slot = kind === "output" && queued !== NONE ? queued : tokens;
        if (!seen.has(slot))
          arcs.push(net.places.length + index, place, slot, colour, Number(kind === "output"));
        seen.add(slot);
      }
    }
  });
  return {
    paths: [...net.places, ...net.transitions].map(({ path }) => path),
    colours: net.colours.map(({ id }) => id),
    firings: Int32Array.from(layout.firings),
    initial: layout.initial,
    arcs: Int32Array.from(arcs),
  };
}
