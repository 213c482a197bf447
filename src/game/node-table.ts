import type { CompiledNet } from "../compile/compile.ts";
import { type PlaceSlots, slotsByPath } from "../experiment/replications/watcher.ts";
import type { Id, Path } from "../model/types.ts";

/** What the indices in a game's frames stand for. Nodes are the places, then the transitions. */
export interface NodeTable {
  readonly places: number;
  readonly paths: readonly Path[];
  readonly names: readonly string[];
  readonly colours: readonly Id[];
  readonly queues: readonly { readonly name: string; readonly discipline: string }[];
  readonly slotsAt: ReadonlyMap<Path, readonly PlaceSlots[]>;
}

export function nodeTableOf(compiled: CompiledNet): NodeTable {
  const { places, transitions, colours, queues } = compiled.net;
  const nodes = [...places, ...transitions];
  return {
    places: places.length,
    paths: nodes.map(({ path }) => path),
    names: nodes.map(({ name }) => name),
    colours: colours.map(({ id }) => id),
    queues: queues.map(({ name, discipline }) => ({ name, discipline })),
    slotsAt: slotsByPath(compiled),
  };
}
