import { ModelError } from "../model/problem.ts";

const MAX_FILE_MEGABYTES = 200;
/** Another tool's file takes some twenty times its size in memory. */
export const MAX_FOREIGN_MEGABYTES = 100;

const UTF_8 = "utf-8";
/** Decoders take Latin-1 and ASCII for this too, as it holds both. */
const WESTERN = "windows-1252";

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return UTF_8;
  // Without a byte-order mark, UTF-16 still shows in the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']/.exec(start)?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  if (!name || /^utf-?16/i.test(name)) return undefined;
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new ModelError(
      `Line 1: the file is in the encoding ${name}, which is unknown. Save it as UTF-8.`,
    );
  }
}

/** Undefined if the bytes are not valid in the encoding. */
function strictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, {
      stream: encoding === WESTERN,
    });
  } catch {
    return undefined;
  }
}

/** Counted from 1, whatever the line ends. */
export function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}

export function checkSize(bytes: number, megabytes = MAX_FILE_MEGABYTES): void {
  if (bytes > megabytes * 2 ** 20)
    throw new ModelError(`The file is larger than ${megabytes} MB, the limit.`);
}

/**
 * The text of a file, by its byte-order mark, else its XML declaration, else as UTF-8. Editors change
 * a file's encoding and leave its declaration, so the bytes decide between UTF-8 and Windows-1252.
 */
export function decode(bytes: Uint8Array, warn?: (message: string) => void): string {
  const marked = markedEncoding(bytes);
  const encoding = marked ?? declaredEncoding(bytes) ?? UTF_8;
  const text = (encoding === WESTERN && strictly(bytes, UTF_8)) || strictly(bytes, encoding);
  // Joining files can leave a second mark.
  if (text !== undefined) return text.replace(/^\uFEFF+/, "");
  const lenient = new TextDecoder(encoding).decode(bytes);
  const fault = `Line ${lineAt(lenient, lenient.indexOf("\uFFFD"))}: the text is not valid ${encoding.toUpperCase()}`;
  const isPartlyValid = /[\u0080-\uFFFC]/.test(lenient);
  const western = !marked && encoding === UTF_8 && !isPartlyValid && strictly(bytes, WESTERN);
  if (!western) throw new ModelError(`${fault}. Save the file as UTF-8.`);
  warn?.(`${fault}, and is read as Windows-1252. If names look wrong, save the file as UTF-8.`);
  return western;
}
