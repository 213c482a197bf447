import { Action, ModeKind, SMALL_REGION, Upkeep } from "../../compile/codes";
import { EventKind, LawForm, Service } from "../codes";
import { Node, Region, Seat } from "./choice";
import { Block, Event, Span } from "./events";
import { Move } from "./firing";
import { Line } from "./lines";
import { allocate, make, nth, top } from "./memory";
import { DynamicArc, Dynamics, Mode, Need, RaceMode, SeatedMode } from "./mode";
import { Order, OrderedColour } from "./orders";
import { Leg } from "./post";
import { JobClass, Queue } from "./queues/queue";
import { buildZiggurat, Law, Stream } from "./random";
import { Slot, Watch } from "./slots";
import { END, state } from "./state";

// The constructors that link.ts builds a net's records with. Records are laid out in the order
// of the calls, so what is built together lies together.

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
  state.changedOrders = changetype<Order>(END);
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
  stream.seed(Stream.scatter(Stream.scatter(id) + (((<u64>seedHigh) << 32) | seedLow)));
}

export function newLaw(index: i32, form: LawForm, shift: f64, mean: f64): Law {
  const law = make<Law>();
  law.index = index;
  law.form = form;
  law.shift = shift;
  law.mean = mean;
  return law;
}

export function newRegion(block: Block, seatCount: i32): Region {
  const nodes = seatCount > SMALL_REGION ? 2 * seatCount : 0;
  const region = changetype<Region>(
    allocate(offsetof<Region>() + seatCount * offsetof<Seat>() + nodes * offsetof<Node>()),
  );
  region.block = block;
  region.seatCount = seatCount;
  for (let node = 0; node < nodes; node++) region.node(node).priority = -Infinity;
  return region;
}

export function setSeat(
  region: Region,
  position: i32,
  peers: i32,
  family: i32,
  weight: f64,
  priority: f64,
): void {
  const seat = region.seat(position);
  seat.peers = peers;
  seat.family = family;
  seat.weight = weight;
  seat.priority = priority;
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

/** `block` is null for a leg to another worker. */
export function newLeg(
  parcel: i32,
  block: Block | null,
  worker: i32,
  ordered: i32,
  moves: usize,
  movesEnd: usize,
  next: Leg | null,
): Leg {
  const leg = make<Leg>();
  leg.index = parcel;
  leg.block = block;
  leg.worker = worker;
  leg.ordered = ordered;
  leg.moves = moves;
  leg.movesEnd = movesEnd;
  leg.nextLeg = next;
  return leg;
}

export function newOrder(block: Block, atRandom: bool): Order {
  const order = make<Order>();
  order.nextUnshown = block.unshown;
  block.unshown = order;
  order.atRandom = atRandom;
  return order;
}

export function newOrderedColour(order: Order, visible: Slot): OrderedColour {
  const colour = make<OrderedColour>();
  colour.order = order;
  colour.visible = visible;
  return colour;
}

/** Once it is seeded. */
export function shuffleLine(line: Line): void {
  line.keys = line.offspring();
}

/** Lines up an initial token. */
export function lineUp(colour: OrderedColour): void {
  colour.order.lineUp(colour.visible, 1);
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
  if (service === Service.shared) queue.timer = Event.create(EventKind.share, queue, 0);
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

/** The modes of one seat are made from the last to the first. */
export function newSeatedMode(
  region: Region,
  position: i32,
  weight: f64,
  jobClass: JobClass | null,
): Mode {
  const mode = make<SeatedMode>();
  const seat = region.seat(position);
  mode.seat = seat;
  mode.bit = 1 << position;
  mode.sibling = seat.firstMode;
  seat.firstMode = mode;
  mode.fixedWeight = weight;
  mode.jobClass = jobClass;
  if (jobClass) jobClass.mode = mode;
  return mode;
}

/** Add its needs straight after. */
export function newRaceMode(isExponential: bool, servers: i32, rate: f64, rateFormula: i32): Mode {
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
  upkeep: Upkeep,
  unmet: i32,
  region: Region,
  counter: Slot,
  law: Law,
): void {
  mode.index = index;
  mode.kind = kind;
  mode.upkeep = upkeep;
  mode.unmet = unmet;
  mode.region = region;
  mode.counter = counter;
  mode.law = law;
  if (upkeep === Upkeep.seatBit && unmet > 0) return;
  const rest = region.block.unstarted;
  mode.nextListed = rest ? rest : changetype<Mode>(END);
  region.block.unstarted = mode;
}

export function setEffects(mode: Mode, moves: usize, movesEnd: usize, parcel: Leg | null): void {
  mode.moves = moves;
  mode.movesEnd = movesEnd;
  mode.parcel = parcel;
}

export function addDynamics(
  mode: Mode,
  condition: i32,
  degree: i32,
  modeWeight: i32,
  seatWeight: i32,
  arcs: i32,
): Dynamics {
  const dynamics = changetype<Dynamics>(
    allocate(offsetof<Dynamics>() + arcs * offsetof<DynamicArc>()),
  );
  dynamics.condition = condition;
  dynamics.degree = degree;
  dynamics.modeWeight = modeWeight;
  dynamics.seatWeight = seatWeight;
  mode.dynamics = dynamics;
  return dynamics;
}

export function addDynamicArc(
  dynamics: Dynamics,
  formula: i32,
  now: Leg | null,
  later: Leg | null,
): void {
  const arc = dynamics.arc(dynamics.arcCount++);
  arc.formula = formula;
  arc.now = now;
  arc.later = later;
}
