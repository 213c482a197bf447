const INDENT = 2;
/** Few enough that a piece is short-lived garbage. */
const ITEMS_PER_PIECE = 128;

/** The text of `JSON.stringify(value, null, 2)` for plain data, in pieces that each take little memory. */
export function* jsonPieces(value: unknown, margin = "\n"): Generator<string> {
  const inner = margin + " ".repeat(INDENT);
  const indented = (part: unknown): string =>
    JSON.stringify(part ?? null, null, INDENT).replaceAll("\n", margin);
  if (!holdsLongList(value)) {
    yield indented(value);
  } else if (!Array.isArray(value)) {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    for (const [at, [key, field]] of fields.entries()) {
      yield `${at === 0 ? "{" : ","}${inner}${JSON.stringify(key)}: `;
      yield* jsonPieces(field, inner);
    }
    yield `${margin}}`;
  } else {
    const isNested = holdsLongList(value[0]);
    for (let at = 0; at < value.length; at += isNested ? 1 : ITEMS_PER_PIECE) {
      yield `${at === 0 ? "[" : ","}${isNested ? inner : ""}`;
      if (isNested) yield* jsonPieces(value[at], inner);
      else yield indented(value.slice(at, at + ITEMS_PER_PIECE)).slice(1, -`${margin}]`.length);
    }
    yield `${margin}]`;
  }
}

function holdsLongList(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  if (Array.isArray(value) && value.length > ITEMS_PER_PIECE) return true;
  return Object.values(value).some(holdsLongList);
}
