import { listNames } from "../model/flat/list-names.ts";
import { ModelError, type Problem } from "../model/problem.ts";
import { checkSize, decode, MAX_FOREIGN_MEGABYTES } from "./decode.ts";
import type { Format, Imported, ReadOptions } from "./format.ts";
import { netDef } from "./greatspn/net.ts";
import { pnpro } from "./greatspn/pnpro.ts";
import { native } from "./native/read.ts";
import { otherToolRefusal } from "./other-tools.ts";
import { pnml } from "./pnml/pnml.ts";
import { qpe } from "./qpme/qpe.ts";
import { parseXml } from "./xml.ts";

const FORMATS: readonly Format[] = [native, qpe, pnpro, netDef, pnml];

/** Tells the format by the content. Throws a `ModelError` that gives the line and the cause. */
export function readModel(bytes: Uint8Array, options: ReadOptions = {}): Imported {
  checkSize(bytes.length);
  const remarks: Problem[] = [];
  const text = decode(bytes, (message) => remarks.push({ severity: "warning", message }));
  if (text.trim() === "") throw new ModelError("The file is empty.");
  if (!native.recognises({ text, root: undefined })) checkSize(bytes.length, MAX_FOREIGN_MEGABYTES);
  const source = { text, root: /^\s*</.test(text) ? parseXml(text) : undefined };
  const format = FORMATS.find((each) => each.recognises(source));
  // A comment of LoLA starts as JSON does.
  const isInDoubt = !format || source.root || /^\s*\{\s*[^\s"}]/.test(text);
  const refusal = isInDoubt && otherToolRefusal(source);
  if (refusal) throw new ModelError(refusal);
  if (!format) {
    const found = source.root
      ? `XML with the root element ${source.root.name}`
      : "of an unknown kind";
    const known = listNames(FORMATS.map(({ name }) => name));
    throw new ModelError(`The file is ${found}. Petriloom reads ${known} files.`);
  }
  const imported = format.read(source, options);
  if (options.page !== undefined && !imported.pages) {
    throw new ModelError(`There is no page ${options.page}: a ${format.name} file holds one net.`);
  }
  return { ...imported, isNative: format === native, problems: [...remarks, ...imported.problems] };
}
