import { FORMAT, versionFor } from "../../../formats/native/version.ts";
import type { Model } from "../../../model/types.ts";

// The native file's schema is large, so it is fetched on demand. Writing works without it.

let writeInOrder: ((model: Model) => string) | undefined;

/** Once this is done, files have their fields in the schema's order. */
export async function loadWriter(): Promise<void> {
  writeInOrder ??= (await import("../../../formats/native/write.ts")).writeNative;
}

export function nativeText(model: Model): string {
  return (
    writeInOrder?.(model) ??
    JSON.stringify({ format: FORMAT, version: versionFor(model.elements), ...model })
  );
}

export async function nativeModel(text: string): Promise<Model> {
  const { native } = await import("../../../formats/native/read.ts");
  return native.read({ text, root: undefined }, {}).model;
}
