// The kernel's core, in AssemblyScript: TypeScript's syntax over raw memory, compiled to
// WebAssembly. wasm-interface.ts beside this folder declares what it offers.

export { advance, clock, findNext, foundRound, sweep } from "./blocks";
export * from "./build";
export * from "./contest";
export * from "./game";
export * from "./lookahead";
export { top } from "./memory";
export * from "./probe";
export * from "./transfer";
