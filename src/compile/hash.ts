/** Scatters the bits of a word. No two words give the same result. */
export function mix(word: number): number {
  let bits = Math.imul(word ^ (word >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** A 64-bit hash as two words. */
export function hashText(text: string): [number, number] {
  let low = 0x243f6a88;
  let high = 0x13198a2e;
  for (let index = 0; index < text.length; index++) {
    low = mix(low ^ text.charCodeAt(index));
    high = mix(high + low);
    low ^= high >>> 7;
  }
  return [low, high];
}
