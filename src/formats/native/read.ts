import { ModelError, messageOf } from "../../model/problem.ts";
import { lineAt } from "../decode.ts";
import type { Format } from "../format.ts";
import { fileSchema } from "./schema.ts";
import { FORMAT, NEWEST_VERSION } from "./version.ts";

const PARTS = /"(?:[^"\\\n]|\\.)*"|-?\d[\d.eE+-]*|[^\s{}[\]:,"]+|[,:]\s*[,}\]]/g;

/** Engines give no position for an unexpected token, so the first that JSON lacks is looked for. */
function strayToken(text: string): RegExpExecArray | undefined {
  for (const match of text.matchAll(PARTS))
    if (!/^("|-?\d|(true|false|null)$)/.test(match[0])) return match;
  return undefined;
}

function parseJson(text: string): Record<string, unknown> {
  try {
    return JSON.parse(text);
  } catch (error) {
    const refuse = (position: number, cause: string): never => {
      throw new ModelError(`Line ${lineAt(text, position)}: the JSON is broken. ${cause}.`);
    };
    const [, cause, where] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(messageOf(error)) ?? [];
    const stray = strayToken(text);
    if (stray && !(stray.index > Number(where))) {
      const [word] = stray;
      if (/^[+-]?(nan|inf(inity)?)$/i.test(word))
        refuse(stray.index, `${word} stands where a finite number must`);
      if (/^[,:]/.test(word)) refuse(stray.index, `A value is missing after "${word[0]}"`);
      if (!where) refuse(stray.index, `${word.slice(0, 20)} is unexpected`);
    }
    if (where) return refuse(Number(where), cause);
    if (/end of (JSON )?(input|data)/.test(messageOf(error)))
      refuse(text.length, "It ends too soon");
    throw new ModelError("The JSON is broken: a bracket, colon or comma is out of place.");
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
    if (typeof file.version === "number" && file.version > NEWEST_VERSION) {
      throw new ModelError(
        `The file is of version ${file.version}, and this Petriloom reads up to ${NEWEST_VERSION}. Update it.`,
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
