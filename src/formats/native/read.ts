import { ModelError, messageOf } from "../../model/problem.ts";
import type { Format } from "../format.ts";
import { FORMAT, fileSchema, VERSION } from "./schema.ts";

function parseJson(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [cause, where] = messageOf(error).split(/(?: in JSON)? at position /);
    const isCutShort = /end of (JSON )?(input|data)/.test(cause);
    const position = isCutShort ? text.length : Number.parseInt(where, 10);
    const line = Number.isNaN(position)
      ? ""
      : `Line ${text.slice(0, position).split("\n").length}: `;
    throw new ModelError(`${line}${line ? "the" : "The"} JSON is broken. ${cause}.`);
  }
}

/** Such as "Element 7 (place Ready), field tokens.0.initial". */
function whereIs(
  file: Record<string, unknown>,
  [key, index, ...rest]: readonly PropertyKey[],
): string {
  if (key !== "elements" || typeof index !== "number")
    return key === undefined ? "The file" : `Field ${String(key)}`;
  const { type, name, id } = (file.elements as Record<string, unknown>[])[index] ?? {};
  const title = [type, name ?? id].filter((word) => typeof word === "string").join(" ");
  return `Element ${index + 1}${title && ` (${title})`}${rest.length > 0 ? `, field ${rest.join(".")}` : ""}`;
}

export const native: Format = {
  name: ".petri.json",
  recognises: ({ text }) => /^\s*\{/.test(text),
  read({ text }) {
    const file = parseJson(text);
    if (file.format !== FORMAT)
      throw new ModelError(`The file is JSON, but its format is not "${FORMAT}".`);
    if (Number(file.version) > VERSION) {
      throw new ModelError(
        `The file is of version ${file.version}, and this Petriloom reads up to ${VERSION}. Update it.`,
      );
    }
    const parsed = fileSchema.safeParse(file);
    if (!parsed.success) {
      const [{ path, message }] = parsed.error.issues;
      throw new ModelError(`${whereIs(file, path)}: ${message}.`);
    }
    const { name, description, elements } = parsed.data;
    const ids = new Set<string>();
    elements.forEach(({ id }, index) => {
      if (ids.has(id))
        throw new ModelError(
          `${whereIs(file, ["elements", index])} has the id ${id} of an earlier one.`,
        );
      ids.add(id);
    });
    return { model: { name, description, elements }, problems: [] };
  },
};
