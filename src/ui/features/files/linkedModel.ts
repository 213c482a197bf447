import type { Model } from "../../../model/types.ts";
import { hasLink } from "./documentSource.ts";
import { readInWorker } from "./readInWorker.ts";

/** The model in the page's address, or why it cannot be read. Neither if the address holds none. */
export async function linkedModel(): Promise<{ model?: Model; refusal?: string }> {
  if (!hasLink()) return {};
  const { hash } = location;
  const reading = await readInWorker({ name: "the link", size: hash.length }, (reader) =>
    reader.readLink(hash),
  );
  if (reading?.json !== undefined) return { model: JSON.parse(reading.json) };
  return {
    refusal: reading && `The shared model could not be opened. ${reading.problems[0].message}`,
  };
}
