import { hashText, mix } from "../../compile/hash.ts";
import { ModelError } from "../../model/problem.ts";

// Checkpoints and shards are JSON: a format name, a version, and a body under a checksum. The body
// is JSON text itself, in which what JSON cannot hold is an object with the one key "$".
// Arrays that would make the text longer than a string can be are attachments: they travel beside it.

const CHUNK = 0x8000;
/** So many numbers go into the text, in all. */
const MOST_INLINE = 2 ** 23;

export interface Stored {
  readonly text: string;
  readonly attachments?: readonly Float64Array[];
}

function attachmentChecksum(array: Float64Array): string {
  const words = new Int32Array(array.buffer, array.byteOffset, 2 * array.length);
  let hash = array.length;
  for (let at = 0; at < words.length; at++) hash = mix(hash + words[at]);
  return `${array.length} ${hash}`;
}

function toBase64(array: Float64Array): string {
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  const chunks: string[] = [];
  for (let at = 0; at < bytes.length; at += CHUNK)
    chunks.push(String.fromCharCode(...bytes.subarray(at, at + CHUNK)));
  return btoa(chunks.join(""));
}

function fromBase64(text: string): Float64Array {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return new Float64Array(bytes.buffer);
}

/** Takes the arrays that the text has no room for, and those that are longer than `longestInline`. */
export interface Attachments {
  readonly arrays: Float64Array[];
  readonly longestInline: number;
}

function wrapper(attachments: Attachments | undefined): (key: string, value: unknown) => unknown {
  let room = MOST_INLINE;
  return (_key, value) => {
    if (value instanceof Float64Array) {
      if (attachments && value.length > Math.min(room, attachments.longestInline))
        return { $: ["attached", [attachments.arrays.push(value) - 1, attachmentChecksum(value)]] };
      room -= value.length;
      return { $: ["doubles", toBase64(value)] };
    }
    if (value instanceof Map) return { $: ["map", [...value]] };
    return typeof value === "number" && !Number.isFinite(value)
      ? { $: ["number", String(value)] }
      : value;
  };
}

function unwrapper(
  attachments: Stored["attachments"],
  damaged: Error,
): (key: string, value: unknown) => unknown {
  return (_key, value) => {
    if (typeof value !== "object" || value === null || !("$" in value)) return value;
    const [kind, content] = value.$ as [string, never];
    if (kind === "doubles") return fromBase64(content);
    if (kind !== "attached") return kind === "map" ? new Map(content) : Number(content);
    const array = attachments?.[content[0]];
    if (!array || attachmentChecksum(array) !== content[1]) throw damaged;
    return array;
  };
}

export function checksum(text: string): string {
  return hashText(text)
    .map((word) => (word >>> 0).toString(16).padStart(8, "0"))
    .join("");
}

export interface Kind {
  /** Such as "checkpoint". */
  readonly noun: string;
  /** The one that is written. All from 1 up to it are read. */
  readonly version: number;
}

/** `shown` goes beside the body, for people and scripts to read. Without `attachments` all is in the text. */
export function writeEnvelope(
  { noun, version }: Kind,
  content: unknown,
  shown: object = {},
  attachments?: Attachments,
): string {
  const body = JSON.stringify(content, wrapper(attachments));
  return JSON.stringify(
    { format: `petriloom-${noun}`, version, ...shown, checksum: checksum(body), body },
    null,
    2,
  );
}

/** `name` is how messages refer to the text. */
export function readEnvelope<T>(
  { noun, version }: Kind,
  { text, attachments }: Stored,
  name: string,
): T {
  const format = `petriloom-${noun}`;
  const damaged = new ModelError(`${name} is damaged: it is cut short, or has been changed.`);
  let envelope: Record<string, unknown> | null;
  try {
    envelope = JSON.parse(text);
  } catch {
    if (text.trim() === "" || text.includes(format)) throw damaged;
    envelope = null;
  }
  if (envelope?.format !== format) throw new ModelError(`${name} is not a Petriloom ${noun}.`);
  if (Number(envelope.version) > version) {
    throw new ModelError(
      `${name} is a ${noun} of version ${envelope.version}, from a newer Petriloom. Update to read it.`,
    );
  }
  const { body } = envelope;
  if (
    !Number.isInteger(envelope.version) ||
    Number(envelope.version) < 1 ||
    typeof body !== "string" ||
    checksum(body) !== envelope.checksum
  )
    throw damaged;
  return JSON.parse(body, unwrapper(attachments, damaged));
}
