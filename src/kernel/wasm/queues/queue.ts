import { Service } from "../../codes";
import { Durations } from "../collectors/durations";
import { Subscription } from "../collectors/subscription";
import { Event } from "../events";
import { Law } from "../laws";
import { ConflictMode } from "../mode";
import { PriorityQueue } from "../priority-queue";
import { Source } from "../random";
import { Slot } from "../slots";

/** The tokens of one colour in a queueing place, or the firings of one mode in a queue. */
@unmanaged
export class JobClass extends Source {
  queue: Queue;
  law: Law;
  /** 0 is served first. */
  rank: i32;
  /** What a completion does: these moves in a queueing place, else the mode's output batch. */
  moves: usize;
  movesEnd: usize;
  mode: ConflictMode | null;
  /** Where the residence times of its jobs go, if they are wanted. */
  times: Durations | null;
}

/** Its entries are jobs, which are events. Each service uses the fields that it needs. */
@unmanaged
export class Queue extends PriorityQueue {
  service: Service;
  servers: f64;
  quantum: f64;
  population: i32;
  /** Counts the busy servers up to `countedServers`. */
  busy: Slot;
  countedServers: i32;
  nextListed: Queue;
  /** Told each time that it has handed out its servers. */
  listeners: Subscription | null;
  /** The chain of the jobs in service. */
  serving: Event | null;
  servingCount: i32;
  /** Under processor sharing: when the origin was last brought up to date, and the one event. */
  since: f64;
  timer: Event;

  @inline demandOf(job: Event): f64 {
    return changetype<JobClass>(job.source).law.draw(this);
  }
}
