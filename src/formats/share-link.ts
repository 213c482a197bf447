import { ModelError } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { decode } from "./decode.ts";
import type { Imported } from "./format.ts";
import { native } from "./native/read.ts";
import { writeNative } from "./native/write.ts";

const MAX_UNPACKED_MEGABYTES = 50;
/** Firefox refuses an address of 1,048,576 characters. Longer links are still read. */
const MAX_LINK_LENGTH = 1_040_000;

/** Of the packing. The native file inside has a version of its own. */
const VERSION = 1;

/** The fragment of an address, without its `#`: the native file, deflated, in base64url. */
export async function packLink(model: Model): Promise<string> {
  const file = new Blob([writeNative(model)]);
  const tooLarge = new ModelError("The model is too large for a link. Save it to a file instead.");
  if (file.size > MAX_UNPACKED_MEGABYTES * 2 ** 20) throw tooLarge;
  const packed = new Response(file.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  if ((4 * bytes.length) / 3 > MAX_LINK_LENGTH) throw tooLarge;
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `model=${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Stops as soon as the limit is passed. */
async function inflate(data: string): Promise<Uint8Array> {
  const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    pieces.push(next.value);
    size += next.value.length;
    if (size <= MAX_UNPACKED_MEGABYTES * 2 ** 20) continue;
    await reader.cancel();
    throw new ModelError(`The link unpacks to more than ${MAX_UNPACKED_MEGABYTES} MB, the limit.`);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

export async function unpackLink(fragment: string): Promise<Imported> {
  const damaged = new ModelError(
    "The link is cut short or damaged. Ask for it again, or for a file.",
  );
  // Mail wraps long lines, and a link may take the full stop of its sentence along.
  const [, version, data] =
    /^#?model=(\d+)\.([\w-]+)/.exec(fragment.replace(/\s|%(20|0A|0D)/gi, "")) ?? [];
  if (!data) throw damaged;
  if (Number(version) > VERSION)
    throw new ModelError(
      `The link is of version ${version}, and this Petriloom reads up to ${VERSION}. Update it.`,
    );
  const bytes = await inflate(data).catch((error) => {
    throw error instanceof ModelError ? error : damaged;
  });
  const source = { text: decode(bytes), root: undefined };
  if (!native.recognises(source)) throw damaged;
  return native.read(source, {});
}
