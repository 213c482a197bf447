/** Whether two pieces of plain data hold the same. */
function isAlike(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  if (!isRecord(one) || !isRecord(other)) return false;
  const keys = Object.keys(one);
  return (
    keys.length === Object.keys(other).length &&
    keys.every((key) => key in other && isAlike(one[key], other[key]))
  );
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** The copies of a subnet mostly come to the same values, which then take memory once. */
export class Deduplicator<Source, Value> {
  private readonly latest = new Map<Source, Value>();

  /** The value that the source gave the time before, if this one is alike. */
  share(source: Source, value: Value): Value {
    const known = this.latest.get(source);
    if (known !== undefined && isAlike(known, value)) return known;
    this.latest.set(source, value);
    return value;
  }
}
