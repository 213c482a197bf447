/** Written so that a long run of digits that does not match is refused in linear time. */
export const UNSIGNED = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;

/** A whole text that is a decimal number. `Number` alone would also take "", "0x10" and "Infinity". */
export const NUMBER = new RegExp(`^[+-]?${UNSIGNED.source}$`);

const LONE_NUMBER = new RegExp(`^${UNSIGNED.source}$`);

/** Measured data can be a million of these, which need no parser. */
export function isLoneNumber(source: string): boolean {
  return LONE_NUMBER.test(source);
}
