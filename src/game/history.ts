import type { EventStepper, Snapshot } from "./event-stepper.ts";

const MOST_SNAPSHOTS = 200;
const LEAST_SNAPSHOTS = 4;
const MOST_MEGABYTES = 64;
const LEAST_SPACING = 2048;
/** Copying this many bytes costs a small part of an event. */
const BYTES_PER_EVENT = 32;

/** A firing that the user chose. It is the event after `after`. */
interface ForcedFiring {
  readonly after: number;
  readonly time: number;
  readonly mode: number;
  /** It came after all that was due by its time, and not straight after an event of that time. */
  readonly isLast: boolean;
}

/**
 * All that it takes to return to any event of a game: the forced firings, and a bounded number of
 * snapshots, dense near the present and sparse far from it.
 */
export class History {
  /** The events between two snapshots as they are taken. */
  readonly spacing: number;
  private snapshots: Snapshot[];
  private readonly forces: ForcedFiring[] = [];
  private readonly mostBytes: number;

  constructor(start: Snapshot) {
    const bytes = start.memory.length;
    this.snapshots = [start];
    this.spacing = Math.max(LEAST_SPACING, Math.ceil(bytes / BYTES_PER_EVENT));
    this.mostBytes = MOST_MEGABYTES * 2 ** 20;
  }

  get bytes(): number {
    return this.snapshots.reduce((sum, { memory }) => sum + memory.length, 0);
  }

  /** The number of the first forced event; Infinity if there is none. */
  get firstForced(): number {
    return (this.forces.at(0)?.after ?? Infinity) + 1;
  }

  /** The next forced firing, once `event` events have happened. */
  forceAfter(event: number): ForcedFiring | undefined {
    let [low, high] = [0, this.forces.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.forces[middle].after >= event) high = middle;
      else low = middle + 1;
    }
    return this.forces[low];
  }

  /** Drops the forced firings and snapshots that came after it. */
  addForce(force: ForcedFiring): void {
    this.forces.length = this.forces.findLastIndex(({ after }) => after < force.after) + 1;
    this.forces.push(force);
    this.snapshots = this.snapshots.filter(({ event }) => event <= force.after);
  }

  latestUpTo(last: number): Snapshot {
    return this.snapshots.findLast(({ event }) => event <= last) ?? this.snapshots[0];
  }

  /** Takes a snapshot if one is due. */
  snapshotIfDue(stepper: EventStepper): void {
    const before = this.latestUpTo(stepper.event);
    if (stepper.event - before.event < this.spacing) return;
    const { snapshots } = this;
    snapshots.splice(snapshots.indexOf(before) + 1, 0, stepper.snapshot());
    while (
      snapshots.length > MOST_SNAPSHOTS ||
      (snapshots.length > LEAST_SNAPSHOTS && this.bytes > this.mostBytes)
    )
      snapshots.splice(this.leastNeeded(stepper.event), 1);
  }

  /** The snapshot whose removal leaves the smallest gap for its distance from the present. */
  private leastNeeded(present: number): number {
    const { snapshots, spacing } = this;
    let [found, least] = [1, Infinity];
    for (let at = 1; at < snapshots.length - 1; at++) {
      const gap = snapshots[at + 1].event - snapshots[at - 1].event;
      const need = gap / (Math.abs(snapshots[at].event - present) + spacing) ** 0.75;
      if (need < least) [found, least] = [at, need];
    }
    return found;
  }
}
