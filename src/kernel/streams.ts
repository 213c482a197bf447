import { hashText } from "../compile/hash.ts";
import type { Tables } from "../compile/tables.ts";
import type { Seed } from "./mapping.ts";
import type { Address, Core } from "./wasm-interface.ts";

/** Sets the random stream of that number, which lies at `owner`, to its start. */
export type StreamSeeder = (owner: Address, stream: number) => void;

export function streamSeeder(
  core: Core,
  { streamIds }: Tables,
  { seed, replication }: Seed,
): StreamSeeder {
  const words = hashText(`${seed} ${replication}`);
  return (owner, stream) =>
    core.seedStream(owner, streamIds[2 * stream], streamIds[2 * stream + 1], ...words);
}
