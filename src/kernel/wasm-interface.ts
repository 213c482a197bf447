// The TypeScript types of what the WebAssembly core exports and imports, matched by name.

import type { Action, ModeKind, UpdatePolicy } from "../compile/codes.ts";
import type {
  JobOwner,
  LawForm,
  Limit,
  Listener,
  Readiness,
  Service,
  TraceKind,
  Variate,
} from "./codes.ts";

/** Of a record in a kernel's memory. 0 stands for none. */
export type Address = number;

/** What wasm/collectors/ exports. */
interface CollectorCore {
  listenToSlot(slot: Address, kind: Listener, listener: Address, detail: number): void;
  listenToRace(mode: Address, kind: Listener, listener: Address, detail: number): void;
  listenToQueue(queue: Address, population: Address): void;
  listenToTrace(kind: Listener, listener: Address): void;
  timeJobs(jobClass: Address, times: Address): void;

  newDurations(level: number, row: number): Address;
  saveSums(times: Address): void;
  saveDurations(times: Address): void;
  loadDurations(times: Address): void;
  newLine(time: number, count: number): Address;
  saveLine(line: Address): void;
  loadLine(line: Address): void;
  newResidence(times: Address, line: Address, slot: Address): Address;

  newPopulation(tokens: number, servers: number): Address;
  addShare(population: Address, jobClass: Address, jobs: Address): void;
  serversAtWork(population: Address, tokens: number): number;
  savePopulationSums(population: Address): void;
  savePopulation(population: Address): void;
  loadPopulation(population: Address): void;

  newIntegral(formula: Address, firstMode: number, modeCount: number): Address;
  hasHeld(integral: Address): boolean;
  saveIntegral(integral: Address): void;
  loadIntegral(integral: Address): void;

  newStamps(): Address;
  saveStamps(stamps: Address): void;
  loadStamps(stamps: Address): void;
  newStop(line: Address, exit: Address, times: Address, stampOn: number, readOn: number): Address;
  newRouteMode(inputs: number, outputs: number, sources: number, branches: number): Address;
  setRouteArc(mode: Address, position: number, stop: Address, count: Address): void;
  newProbe(
    modes: number,
    batches: number,
    jobClasses: number,
    sent: Address,
    queued: Address,
  ): Address;
  routeMode(probe: Address, index: number, mode: Address): void;
  routeBatch(probe: Address, index: number, mode: Address): void;
  routeJobClass(probe: Address, index: number, owner: JobOwner): void;
}

/** What wasm/index.ts exports. The functions are described where they are defined. */
export interface Core extends CollectorCore {
  readonly memory: WebAssembly.Memory;
  /** The functions that have been made for the net. */
  readonly table: WebAssembly.Table;

  advance(edgeTime: number, edgeRound: number, budget: number): number;
  sweep(edgeTime: number, horizon: number, budget: number): number;
  findNext(): number;
  foundRound(): number;
  clock(): number;
  top(): Address;

  tokensOf(slot: Address): number;
  areaOf(slot: Address, time: number): number;
  departuresOf(slot: Address): number;
  now(): number;
  round(): number;
  uniform(stream: Address): number;
  exponential(stream: Address): number;
  normal(stream: Address): number;
  receive(batch: Address, time: number, round: number, sequence: number, count: number): void;
  variate(kind: Variate, stream: Address, a: number, b: number, c: number): number;
  setTracing(tracing: boolean): void;
  arrivalOfBatch(): number;
  hasClocks(mode: Address): number;

  newEventCounter(modes: number, jobClasses: number, batches: number): Address;
  markEnding(counter: Address, batch: number): void;
  eventOf(counter: Address): number;
  newBreakpoints(watches: number): Address;
  watchEvents(breakpoints: Address, position: number, breakpoint: number): void;
  addCondition(breakpoints: Address, formula: Address, breakpoint: number): void;
  turnedTrue(breakpoints: Address): number;
  aim(counter: Address, breakpoints: Address, last: number): void;
  play(counter: Address, breakpoints: Address, until: number, budget: number): number;
  hitOf(counter: Address, breakpoints: Address): number;
  settle(): void;
  tokensWithArrivals(slot: Address): number;
  readinessOf(mode: Address): Readiness;
  force(mode: Address, time: number): void;
  listEvents(block: Address): void;
  listWaitingJobs(queue: Address, most: number): void;
  waitingCount(queue: Address): number;

  prepareBoundSearch(modes: number, jobClasses: number, queues: number, count: number): Address;
  findBound(surplus: number): number;
  boundRound(): number;
  drawDelay(mode: Address): number;
  drawDemand(jobClass: Address): number;
  peekDelays(mode: Address, count: number): number;
  peekDemands(jobClass: Address, count: number): number;

  holdRegion(region: Address): void;
  deferDispatch(): void;
  startsWithArrivals(time: number, round: number): boolean;
  bestConflictEntry(region: Address): number;
  setClock(time: number, round: number): void;
  applyMoves(start: Address, end: Address): void;

  startAt(time: number): void;
  saveStream(stream: Address): void;
  loadStream(stream: Address): void;
  saveTurn(law: Address): void;
  loadTurn(law: Address): void;
  saveSlot(slot: Address): void;
  loadSlot(slot: Address): void;
  saveMode(mode: Address): void;
  loadMode(mode: Address): void;
  saveOrderedPlace(place: Address): void;
  loadOrderedPlace(place: Address): void;
  saveQueue(queue: Address, region: Address): void;
  loadQueue(queue: Address, region: Address): void;
  blockCount(): number;
  eventCount(block: Address): number;
  saveDelivery(block: Address, position: number): number;
  saveInfiniteServerJob(block: Address, position: number): number;
  loadInfiniteServerJob(region: Address): void;

  begin(blockCount: number, blockLookahead: number): void;
  blockAt(position: number): Address;
  addSpan(block: Address, start: Address): void;
  setBand(block: Address, band: number): void;
  seedStream(
    stream: Address,
    idLow: number,
    idHigh: number,
    seedLow: number,
    seedHigh: number,
  ): void;
  newLaw(index: number, form: LawForm, shift: number, mean: number): Address;
  setVariate(law: Address, kind: Variate, shift: Address, a: Address, b: Address, c: Address): void;
  newConstant(value: number): Address;
  newFormula(
    index: number,
    code: number,
    operands: number,
    least: number,
    most: number,
    isWhole: boolean,
  ): Address;
  setConstantOperand(formula: Address, position: number, value: number): void;
  setSlotOperand(formula: Address, position: number, slot: Address): void;
  newMarking(length: number): Address;
  setCount(marking: Address, position: number, slot: Address, tokens: number): void;
  holds(marking: Address): number;
  advanceTo(marking: Address, until: number, budget: number): number;
  newRegion(block: Address, entryCount: number): Address;
  setConflictEntry(
    region: Address,
    position: number,
    samePriority: number,
    sameTransition: number,
    weight: number,
    priority: number,
  ): void;
  newSlot(index: number, tokens: number, watchCount: number): Address;
  addWatch(slot: Address, threshold: number, onRise: number, mode: Address): void;
  newMoves(count: number): Address;
  setMove(move: Address, action: Action, target: Address, count: number): Address;
  newMoveList(
    batch: number,
    block: Address,
    worker: number,
    ordered: number,
    moves: Address,
    movesEnd: Address,
    next: Address,
  ): Address;
  newOrderedPlace(block: Address, atRandom: boolean): Address;
  newOrderedColour(place: Address, visible: Address): Address;
  setRandomOrder(queue: Address): void;
  clearOrderedPlace(place: Address): void;
  addInitialToken(place: Address, visible: Address): void;
  newQueue(
    index: number,
    service: Service,
    servers: number,
    counted: number,
    quantum: number,
    busy: Address,
  ): Address;
  newJobClass(
    index: number,
    queue: Address,
    law: Address,
    rank: number,
    moves: Address,
    movesEnd: Address,
  ): Address;
  newConflictMode(region: Address, position: number, weight: number, jobClass: Address): Address;
  newRaceMode(isExponential: boolean, servers: number, rate: number, rateFormula: number): Address;
  addNeed(mode: Address, slot: Address, count: number): void;
  setMode(
    mode: Address,
    index: number,
    kind: ModeKind,
    updatePolicy: UpdatePolicy,
    unmet: number,
    region: Address,
    counter: Address,
    law: Address,
  ): void;
  setOwnMoves(mode: Address, moves: Address, movesEnd: Address): void;
  setOutputs(mode: Address, batch: Address): void;
  addDynamics(
    mode: Address,
    condition: number,
    degree: number,
    modeWeight: number,
    entryWeight: number,
    arcs: number,
  ): Address;
  addDynamicArc(dynamics: Address, formula: number, now: Address, later: Address): void;
}

/** An output batch on its way to another worker. */
export type Send = (
  worker: number,
  time: number,
  round: number,
  batch: number,
  sequence: number,
  count: number,
) => void;

export type Observer = (traceKind: TraceKind, index: number, detail: number) => void;

/** What wasm/host.ts imports. */
export type CoreHost = {
  check(formula: number, value: number): void;
  dump(row: number, value: number): void;
  sample(law: number, stream: Address, turn: number): number;
  readonly send: Send;
  readonly observe: Observer;
  exceed(limit: Limit, index: number): never;
  read(): number;
  write(value: number): void;
  locateSlot(index: number): Address;
  locateJobClass(index: number): Address;
  locateBatch(index: number): Address;
};
