// The readings of one transient replication, with those that repeat the one before left out. Each that is
// kept is followed by the position of the last that it stands for.

/** `levels` are readings of `length` numbers, end to end. */
export function packLevels(levels: Float64Array, length: number): Float64Array {
  const lasts: number[] = [];
  for (let start = 0; start < levels.length; start += length) {
    let at = start;
    while (at < start + length && levels[at] === levels[at + length]) at++;
    if (at < start + length) lasts.push(start / length);
  }
  const packed = new Float64Array(lasts.length * (length + 1));
  lasts.forEach((last, kept) => {
    const start = kept * (length + 1);
    for (let at = 0; at < length; at++) packed[start + at] = levels[last * length + at];
    packed[start + length] = last;
  });
  return packed;
}

/** Where the reading at a position starts. */
export function startOfReading(packed: Float64Array, length: number, position: number): number {
  let start = Math.min(position * (length + 1), packed.length - length - 1);
  while (start > 0 && packed[start - 1] >= position) start -= length + 1;
  return start;
}
