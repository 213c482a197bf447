// The kernel's core, in AssemblyScript: TypeScript's syntax over raw memory, compiled to
// WebAssembly. wasm-interface.ts beside this folder declares what it offers.

export * from "./accessors";
export { advance, clock, findNext, foundRound, sweep } from "./blocks";
export * from "./build";
export * from "./cut-regions";
export * from "./lookahead";
export { top } from "./memory";
export * from "./serialisation";
export * from "./token-game";
