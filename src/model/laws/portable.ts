// The last bit of `Math.exp` and its kin differs between JavaScript engines, even between versions of
// V8. These are plain arithmetic, so a seed gives the same delays in the page and on the command line.

export { default as exp } from "@stdlib/math-base-special-exp";
export { default as expm1 } from "@stdlib/math-base-special-expm1";
export { default as log } from "@stdlib/math-base-special-ln";
export { default as log1p } from "@stdlib/math-base-special-log1p";
