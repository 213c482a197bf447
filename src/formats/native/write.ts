import type { Model } from "../../model/types.ts";
import { elementSchema } from "./schema.ts";
import { FORMAT, versionFor } from "./version.ts";

/** One element per line with its fields in the schema's order, so that a small edit is a small diff. */
export function writeNative({ name, description, elements }: Model): string {
  const version = versionFor(elements);
  const header = Object.entries({ format: FORMAT, version, name, description }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`,
  );
  // Saving must not fail, so an element that the schema refuses is written as it is.
  const lines = elements.map(
    (element) => `\n    ${JSON.stringify(elementSchema.safeParse(element).data ?? element)}`,
  );
  return `{\n${header.join("")}  "elements": [${lines.join(",")}\n  ]\n}\n`;
}
