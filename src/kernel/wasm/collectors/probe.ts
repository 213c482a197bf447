import { JobOwner, StopPart, TraceKind } from "../../codes";
import { allocate, make } from "../memory";
import { state } from "../state";
import { recordIn } from "./durations";
import { RouteMode, Stop } from "./route";
import { keyOf, Stamps, UNSTAMPED } from "./stamps";
import { chooseBelow, RUN_BYTES, Run } from "./token-line";

/** How many jobs of its shortest branch a join tries, to find one whose parts have all come. */
const MOST_TRIED: usize = 16;
/** No stamp is equal to this. */
const NO_JOB: f64 = -2;
const NO_KEY: u64 = u64.MAX_VALUE;
/** Records lie on multiples of 8, which leaves the low bits of a stop's address to its `StopPart`. */
const PARTS: usize = 7;

/** Keeps a timestamp for each token on a route. A firing copies it from the job's input to its outputs. */
@unmanaged
export class Probe {
  /** Arrays: by mode and by output batch a `RouteMode`, and by job class a `JobOwner`. */
  modes: usize;
  batches: usize;
  owners: usize;
  /** Of output batches under way, and of jobs in queues. */
  sent: Stamps;
  queued: Stamps;
  /** The stamp of the firing, output batch or job in hand, and of the tokens that are entering a queue. */
  carried: f64;
  entering: f64;
  currentBatch: u64;
  currentMode: RouteMode | null;
  /** Of the race that is about to fire: the server that is done. -1 if it has only one. */
  server: i32;

  @inline trace(kind: TraceKind, index: i32, sequence: i32): void {
    const key = keyOf(index, sequence);
    if (kind === TraceKind.fire) {
      const mode = load<RouteMode | null>(this.modes + 4 * index);
      this.currentBatch = NO_KEY;
      this.currentMode = mode;
      this.carried = mode ? this.takeInputs(mode) : UNSTAMPED;
      this.server = -1;
    } else if (kind === TraceKind.send) {
      if (this.carried !== UNSTAMPED && load<usize>(this.batches + 4 * index) !== 0)
        this.sent.set(key, this.carried);
    } else if (kind === TraceKind.deliver) {
      this.currentMode = load<RouteMode | null>(this.batches + 4 * index);
      this.carried = this.sent.get(key);
      // An output batch also arrives in blocks that the route does not pass through.
      this.currentBatch = key;
    } else if (kind === TraceKind.enqueue) {
      const owner = load<i32>(this.owners + 4 * index);
      const stamp = owner === JobOwner.place ? this.entering : this.carried;
      if (stamp !== UNSTAMPED && owner !== JobOwner.none) this.queued.set(key, stamp);
    } else {
      this.currentBatch = NO_KEY;
      this.carried = this.queued.get(key);
      if (this.carried !== UNSTAMPED) this.queued.remove(key);
    }
  }

  /** Tokens have come. Those that leave have been seen to as their transition fired. */
  arrive(stopAndParts: usize, count: i32): void {
    const stop = changetype<Stop>(stopAndParts & ~PARTS);
    if (stopAndParts & StopPart.picked) {
      stop.line.pick(<f64>stop.exit.departures);
      return;
    }
    if (this.currentBatch !== NO_KEY) this.sent.remove(this.currentBatch);
    let stamp = this.carried;
    if (stopAndParts & StopPart.entry) {
      const mode = this.currentMode;
      stamp = pass(stop, StopPart.entry, mode && mode.feeds(stop) ? stamp : UNSTAMPED, count);
    }
    if (stopAndParts & StopPart.exit) stop.line.push(stamp, count);
    else this.entering = stamp;
  }

  /**
   * Takes the tokens of a firing out of their lines, and returns the stamp that it goes on with: that
   * of one of the tokens of its first `sources` inputs, each as likely as another.
   */
  private takeInputs(mode: RouteMode): f64 {
    const job = mode.branches > 1 ? this.completeJob(mode) : NO_JOB;
    let wanted = job;
    let carried = UNSTAMPED;
    let seen = 0;
    for (let input = 0; input < mode.inputs; input++) {
      const stop = mode.arc(input).stop;
      const line = stop.line;
      const count = <i32>mode.arc(input).count.evaluate();
      for (let left = min(count, line.size); left > 0; ) {
        const part = wanted !== NO_JOB && input < mode.branches ? line.runOf(wanted) : null;
        const run = part ? part : line.runAt(max(this.server, 0) * count);
        const held = run.time;
        const taken = line.take(run, left);
        const stamp = pass(stop, StopPart.exit, held, taken);
        left -= taken;
        if (input >= mode.sources) continue;
        seen += taken;
        if (seen > taken && chooseBelow(seen, <f64>stop.exit.departures + 1 / <f64>seen) >= taken)
          continue;
        carried = stamp;
      }
      if (mode.branches > 1) wanted = job === NO_JOB ? carried : job;
    }
    return carried;
  }

  /** The stamp of a job that has a part in every branch of a join, or `NO_JOB`. */
  private completeJob(mode: RouteMode): f64 {
    let shortest = mode.arc(0);
    for (let at = 1; at < mode.branches; at++)
      if (mode.arc(at).stop.line.size < shortest.stop.line.size) shortest = mode.arc(at);
    const line = shortest.stop.line;
    if (line.size === 0) return NO_JOB;
    const from = changetype<usize>(
      line.runAt(max(this.server, 0) * <i32>shortest.count.evaluate()),
    );
    const end = min(line.end, from + RUN_BYTES * (this.server < 0 ? MOST_TRIED : 1));
    for (let at = from; at < end; at += RUN_BYTES) {
      const stamp = changetype<Run>(at).time;
      let branch = 0;
      while (
        branch < mode.branches &&
        (mode.arc(branch) === shortest || mode.arc(branch).stop.line.runOf(stamp) !== null)
      )
        branch++;
      if (branch === mode.branches) return stamp;
    }
    return NO_JOB;
  }
}

/** Tokens enter or leave a place. Returns the stamp that they go on with. */
function pass(stop: Stop, on: StopPart, stamp: f64, count: i32): f64 {
  const times = stop.times;
  const isRead = stop.readOn === on;
  if (isRead && times && stamp !== UNSTAMPED) recordIn(times, state.time - stamp, count);
  const kept = isRead ? UNSTAMPED : stamp;
  return kept === UNSTAMPED && stop.stampOn === on ? state.time : kept;
}

export function newProbe(
  modes: i32,
  batches: i32,
  jobClasses: i32,
  sent: Stamps,
  queued: Stamps,
): Probe {
  const probe = make<Probe>();
  probe.modes = allocate(4 * modes);
  probe.batches = allocate(4 * batches);
  probe.owners = allocate(4 * jobClasses);
  probe.sent = sent;
  probe.queued = queued;
  probe.carried = probe.entering = UNSTAMPED;
  probe.currentBatch = NO_KEY;
  probe.server = -1;
  return probe;
}

export function routeMode(probe: Probe, index: i32, mode: RouteMode): void {
  store<RouteMode>(probe.modes + 4 * index, mode);
}

export function routeBatch(probe: Probe, index: i32, mode: RouteMode): void {
  store<RouteMode>(probe.batches + 4 * index, mode);
}

export function routeJobClass(probe: Probe, index: i32, owner: JobOwner): void {
  store<i32>(probe.owners + 4 * index, owner);
}
