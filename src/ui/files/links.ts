import type { Model } from "../../model/types.ts";
import { notify } from "../widgets/notices.ts";
import { readInWorker } from "./reading.ts";
import { hasLink } from "./tab.ts";

/** The model in the page's address. Undefined, with a message, if it cannot be read. */
export async function linkedModel(): Promise<Model | undefined> {
  if (!hasLink()) return undefined;
  const { hash } = location;
  const reading = await readInWorker({ name: "the link", size: hash.length }, (reader) =>
    reader.readLink(hash),
  );
  if (reading?.json !== undefined) return JSON.parse(reading.json);
  if (reading)
    notify({
      tone: "error",
      message: `The link could not be opened. ${reading.problems[0].message}`,
    });
  return undefined;
}
