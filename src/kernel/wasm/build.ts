// The constructors that ../link.ts builds a net's records with. Records are laid out in the order
// of the calls, so what is built together lies together.

import { Action, ModeKind, SMALL_REGION, UpdatePolicy } from "../../compile/codes";
import { EventKind, Service } from "../codes";
import { Block, Event, Span } from "./events";
import { Move } from "./firing";
import { Formula } from "./formula";
import { Law } from "./laws";
import { allocate, make, nth, top } from "./memory";
import { ConflictMode, DynamicArc, Dynamics, Mode, MoveList, Need, RaceMode } from "./mode";
import { OrderedColour, OrderedPlace } from "./ordered-places";
import { PriorityQueue } from "./priority-queue";
import { JobClass, Queue } from "./queues/queue";
import { buildZiggurat, Stream } from "./random";
import { ConflictEntry, Region, TreeNode } from "./region";
import { Slot, Watch } from "./slots";
import { END, state } from "./state";

export function begin(blockCount: i32, blockLookahead: f64): void {
  buildZiggurat();
  state.blocks = allocate(blockCount * offsetof<Block>());
  state.blockCount = blockCount;
  state.block = blockAt(0);
  state.blockLookahead = blockLookahead;
  state.readyRegions = changetype<Region>(END);
  state.earlyModes = changetype<Mode>(END);
  state.lateModes = changetype<Mode>(END);
  state.changedQueues = changetype<Queue>(END);
  state.changedPlaces = changetype<OrderedPlace>(END);
}

export function blockAt(position: i32): Block {
  return nth<Block>(state.blocks, position);
}

export function setBand(block: Block, band: i32): void {
  block.band = band;
}

/** Notes that what has been built since `start` belongs to the block. */
export function addSpan(block: Block, start: usize): void {
  const span = make<Span>();
  span.start = start;
  span.end = changetype<usize>(span);
  span.next = block.spans;
  block.spans = span;
}

export function seedStream(
  stream: Stream,
  idLow: u32,
  idHigh: u32,
  seedLow: u32,
  seedHigh: u32,
): void {
  const id = ((<u64>idHigh) << 32) | idLow;
  stream.seed(Stream.mix(Stream.mix(id) + (((<u64>seedHigh) << 32) | seedLow)));
}

export function newRegion(block: Block, entryCount: i32): Region {
  const nodes = entryCount > SMALL_REGION ? 2 * entryCount : 0;
  const region = changetype<Region>(
    allocate(
      offsetof<Region>() + entryCount * offsetof<ConflictEntry>() + nodes * offsetof<TreeNode>(),
    ),
  );
  region.block = block;
  region.entryCount = entryCount;
  for (let node = 1; node < nodes; node++) region.node(node).priority = -Infinity;
  return region;
}

export function setConflictEntry(
  region: Region,
  position: i32,
  samePriority: i32,
  sameTransition: i32,
  weight: f64,
  priority: f64,
): void {
  const entry = region.entry(position);
  entry.samePriority = samePriority;
  entry.sameTransition = sameTransition;
  entry.weight = weight;
  entry.priority = priority;
}

export function newSlot(index: i32, tokens: i32, watchCount: i32): Slot {
  const slot = changetype<Slot>(allocate(offsetof<Slot>() + watchCount * offsetof<Watch>()));
  slot.index = index;
  slot.tokens = tokens;
  slot.watchesEnd = slot.watches();
  return slot;
}

export function addWatch(slot: Slot, threshold: i32, onRise: i32, mode: Mode): void {
  const watch = changetype<Watch>(slot.watchesEnd);
  watch.threshold = threshold;
  watch.onRise = onRise;
  watch.mode = mode;
  slot.watchesEnd += offsetof<Watch>();
}

export function newMoves(count: i32): usize {
  return allocate(count * offsetof<Move>());
}

/** Returns where the next move goes. */
export function setMove(move: Move, action: Action, target: usize, count: i32): usize {
  move.action = action;
  move.target = target;
  move.count = count;
  return changetype<usize>(move) + offsetof<Move>();
}

/** `block` is null for a move list to another worker. */
export function newMoveList(
  batch: i32,
  block: Block | null,
  worker: i32,
  ordered: i32,
  moves: usize,
  movesEnd: usize,
  next: MoveList | null,
): MoveList {
  const moveList = make<MoveList>();
  moveList.index = batch;
  moveList.block = block;
  moveList.worker = worker;
  moveList.ordered = ordered;
  moveList.moves = moves;
  moveList.movesEnd = movesEnd;
  moveList.next = next;
  return moveList;
}

export function newOrderedPlace(block: Block, atRandom: bool): OrderedPlace {
  const place = make<OrderedPlace>();
  place.nextUnshown = block.unshown;
  block.unshown = place;
  place.atRandom = atRandom;
  return place;
}

export function newOrderedColour(place: OrderedPlace, visible: Slot): OrderedColour {
  const colour = make<OrderedColour>();
  colour.place = place;
  colour.visible = visible;
  return colour;
}

/** Once it is seeded. */
export function setRandomOrder(queue: PriorityQueue): void {
  queue.keys = queue.split();
}

export function clearOrderedPlace(place: OrderedPlace): void {
  place.length = 0;
  place.origin = 0;
}

/** Puts an initial token last in its ordered place. */
export function addInitialToken(place: OrderedPlace, visible: Slot): void {
  place.insertTokens(visible, 1);
}

export function newQueue(
  index: i32,
  service: Service,
  servers: f64,
  counted: i32,
  quantum: f64,
  busy: Slot,
): Queue {
  const queue = make<Queue>();
  queue.index = index;
  queue.service = service;
  queue.servers = servers;
  queue.countedServers = counted;
  queue.quantum = quantum;
  queue.busy = busy;
  if (service === Service.shared) queue.timer = Event.create(EventKind.processorSharing, queue, 0);
  return queue;
}

export function newJobClass(
  index: i32,
  queue: Queue,
  law: Law,
  rank: i32,
  moves: usize,
  movesEnd: usize,
): JobClass {
  const jobClass = make<JobClass>();
  jobClass.index = index;
  jobClass.queue = queue;
  jobClass.law = law;
  jobClass.rank = rank;
  jobClass.moves = moves;
  jobClass.movesEnd = movesEnd;
  return jobClass;
}

/** The modes of one conflict entry are made from the last to the first. */
export function newConflictMode(
  region: Region,
  position: i32,
  weight: f64,
  jobClass: JobClass | null,
): Mode {
  const mode = make<ConflictMode>();
  const entry = region.entry(position);
  mode.entry = entry;
  mode.bit = 1 << position;
  mode.sibling = entry.firstMode;
  entry.firstMode = mode;
  mode.fixedWeight = weight;
  mode.jobClass = jobClass;
  if (jobClass) jobClass.mode = mode;
  return mode;
}

/** Add its needs straight after. */
export function newRaceMode(
  isExponential: bool,
  servers: i32,
  rate: f64,
  rateFormula: Formula | null,
): Mode {
  const mode = make<RaceMode>();
  if (isExponential) mode.running = Event.create(EventKind.rate, mode, 0);
  mode.servers = servers;
  mode.rate = rate;
  mode.rateFormula = rateFormula;
  mode.needs = top();
  mode.needsEnd = top();
  return mode;
}

export function addNeed(mode: RaceMode, slot: Slot, count: i32): void {
  const need = make<Need>();
  need.slot = slot;
  need.count = count;
  mode.needsEnd = top();
}

export function setMode(
  mode: Mode,
  index: i32,
  kind: ModeKind,
  updatePolicy: UpdatePolicy,
  unmet: i32,
  region: Region,
  counter: Slot,
  law: Law,
): void {
  mode.index = index;
  mode.kind = kind;
  mode.updatePolicy = updatePolicy;
  mode.unmet = unmet;
  mode.region = region;
  mode.counter = counter;
  mode.law = law;
  if (updatePolicy === UpdatePolicy.entryBit && unmet > 0) return;
  const rest = region.block.unstarted;
  mode.nextListed = rest ? rest : changetype<Mode>(END);
  region.block.unstarted = mode;
}

export function setOwnMoves(mode: Mode, moves: usize, movesEnd: usize): void {
  mode.moves = moves;
  mode.movesEnd = movesEnd;
}

export function setOutputs(mode: Mode, batch: MoveList | null): void {
  mode.batch = batch;
}

export function addDynamics(
  mode: Mode,
  condition: Formula,
  degree: Formula,
  modeWeight: Formula,
  entryWeight: Formula,
  arcs: i32,
): Dynamics {
  const dynamics = changetype<Dynamics>(
    allocate(offsetof<Dynamics>() + arcs * offsetof<DynamicArc>()),
  );
  dynamics.condition = condition;
  dynamics.degree = degree;
  dynamics.modeWeight = modeWeight;
  dynamics.entryWeight = entryWeight;
  mode.dynamics = dynamics;
  return dynamics;
}

export function addDynamicArc(
  dynamics: Dynamics,
  formula: Formula,
  now: MoveList | null,
  later: MoveList | null,
): void {
  const arc = dynamics.arc(dynamics.arcCount++);
  arc.formula = formula;
  arc.now = now;
  arc.later = later;
}
