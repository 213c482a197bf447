import { ModelError } from "../model/problem.ts";

export const MAX_FILE_MEGABYTES = 500;

function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  // Without a byte-order mark, UTF-16 still shows in the zero byte of its first character.
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)["']/.exec(start)?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return name && /^utf-?16/i.test(name) ? undefined : name;
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw new ModelError(
      `The file is in the encoding ${encoding}, which is unknown. Save it as UTF-8.`,
    );
  }
}

/** The text of a file, by its byte-order mark, else its XML declaration, else as UTF-8. */
export function decode(bytes: Uint8Array): string {
  if (bytes.length > MAX_FILE_MEGABYTES * 2 ** 20) {
    throw new ModelError(`The file is larger than ${MAX_FILE_MEGABYTES} MB, the limit.`);
  }
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? "utf-8";
  const decoder = decoderFor(encoding, true);
  try {
    return decoder.decode(bytes);
  } catch {
    const lenient = decoderFor(encoding, false).decode(bytes);
    const line = lenient.slice(0, lenient.indexOf("\uFFFD")).split("\n").length;
    throw new ModelError(
      `Line ${line}: the text is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`,
    );
  }
}
