// The kernel's core, in AssemblyScript: TypeScript's syntax over raw memory, compiled to
// WebAssembly. wasm-interface.ts beside this folder declares what it offers.

export * from "./accessors";
export { advance, clock, findNext, foundRound, sweep } from "./blocks";
export {
  addCondition,
  aim,
  hitOf,
  newBreakpoints,
  play,
  turnedTrue,
  watchEvents,
} from "./breakpoints";
export * from "./build";
export { loadDurations, newDurations, saveDurations, saveSums } from "./collectors/durations";
export { hasHeld, loadIntegral, newIntegral, saveIntegral } from "./collectors/integral";
export {
  listenToQueue,
  listenToRace,
  listenToSlot,
  listenToTrace,
  timeJobs,
} from "./collectors/listeners";
export {
  addShare,
  loadPopulation,
  newPopulation,
  savePopulation,
  savePopulationSums,
  serversAtWork,
} from "./collectors/population";
export { newProbe, routeBatch, routeJobClass, routeMode } from "./collectors/probe";
export { newResidence } from "./collectors/residence";
export { newRouteMode, newStop, setRouteArc } from "./collectors/route";
export { loadStamps, newStamps, saveStamps } from "./collectors/stamps";
export { loadLine, newLine, saveLine } from "./collectors/token-line";
export * from "./cut-regions";
export { eventOf, markEnding, newEventCounter } from "./event-counter";
export { newConstant, newFormula, setConstantOperand, setSlotOperand } from "./formula";
export { newLaw, setVariate, variate } from "./laws";
export * from "./lookahead";
export { top } from "./memory";
export * from "./regeneration";
export * from "./serialisation";
export * from "./token-game";
