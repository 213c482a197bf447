import { Service } from "../../codes";
import { read, write } from "../host";
import { enlarged, make } from "../memory";
import { JobClass } from "../queues/queue";
import { Slot } from "../slots";
import { state } from "../state";
import { Tally } from "./tally";

/** Counts below this have a number of their own. The others share the buckets of a tally. */
const DENSE = 128;

/** The jobs of one class in a queue that others use too. */
@unmanaged
class Share {
  jobClass: JobClass;
  jobs: Slot;
  next: Share | null;

  /** In a waiting line. */
  servers(): f64 {
    const queue = this.jobClass.queue;
    if (this.jobs.tokens === 0) return 0;
    let servers = 0;
    let job = queue.serving;
    while (job) {
      if (job.source === this.jobClass) servers++;
      job = job.next;
    }
    return servers;
  }
}

/** Follows the tokens in some slots. A count that lasts no time is not seen. */
@unmanaged
export class Population {
  tokens: f64;
  since: f64;
  occupied: f64;
  busy: f64;
  servers: f64;
  /** Since `talliedFrom`: the time spent at each small count, and at the others. */
  talliedFrom: f64;
  timeAt: usize;
  counts: i32;
  rest: Tally | null;
  /** In a shared queue, with the servers that work for them. */
  shares: Share | null;
  serving: f64;

  @inline busyServers(): f64 {
    return this.shares
      ? this.serving
      : select(this.tokens, this.servers, this.tokens < this.servers);
  }

  @inline catchUp(): void {
    const now = state.time;
    const since = this.since;
    if (now === since) return;
    const elapsed = now - since;
    const tallied = since < this.talliedFrom ? now - this.talliedFrom : elapsed;
    this.since = now;
    this.occupied += <f64>(this.tokens > 0) * elapsed;
    this.busy += elapsed * this.busyServers();
    if (this.tokens < <f64>this.counts) {
      const at = this.timeAt + 8 * <usize>(<i32>this.tokens);
      store<f64>(at, load<f64>(at) + tallied);
    } else this.addTime(<i32>min(this.tokens, DENSE), tallied);
  }

  serversChanged(): void {
    this.catchUp();
    this.serving = serversAtWork(this, this.tokens);
  }

  addTime(count: i32, time: f64): void {
    if (count < DENSE) {
      if (count >= this.counts) {
        const counts = min(DENSE, 2 * count + 2);
        this.timeAt = enlarged(this.timeAt, 8 * this.counts, 8 * counts);
        this.counts = counts;
      }
      store<f64>(this.timeAt + 8 * count, load<f64>(this.timeAt + 8 * count) + time);
    } else if (time > 0) {
      const rest = this.restTally();
      rest.noteExtremes(this.tokens);
      rest.add(this.tokens, time);
    }
  }

  restTally(): Tally {
    if (!this.rest) this.rest = Tally.create();
    return changetype<Tally>(this.rest);
  }
}

export function newPopulation(tokens: f64, servers: f64): Population {
  const population = make<Population>();
  population.tokens = tokens;
  population.servers = servers;
  return population;
}

/** The last that is added comes first. */
export function addShare(population: Population, jobClass: JobClass, jobs: Slot): void {
  const share = make<Share>();
  share.jobClass = jobClass;
  share.jobs = jobs;
  share.next = population.shares;
  population.shares = share;
}

/** The number of servers must be limited. */
export function serversAtWork(population: Population, tokens: f64): f64 {
  const first = population.shares;
  if (!first || tokens === 0) return 0;
  const queue = first.jobClass.queue;
  if (queue.service === Service.shared)
    return tokens * min(1.0, queue.servers / <f64>queue.population);
  let servers: f64 = 0;
  for (let share = population.shares; share; share = changetype<Share>(share).next)
    servers += share.servers();
  return servers;
}

/** Its tokens, the time of their last change, its two integrals up to then, and its busy servers. */
export function savePopulationSums(population: Population): void {
  write(population.tokens);
  write(population.since);
  write(population.occupied);
  write(population.busy);
  write(population.busyServers());
}

export function savePopulation(population: Population): void {
  savePopulationSums(population);
  write(population.talliedFrom);
  write(population.counts);
  for (let at = 0; at < population.counts; at++) write(load<f64>(population.timeAt + 8 * at));
  population.restTally().save();
}

export function loadPopulation(population: Population): void {
  population.tokens = read();
  population.since = read();
  population.occupied = read();
  population.busy = read();
  population.serving = read();
  population.talliedFrom = read();
  memory.fill(population.timeAt, 0, 8 * population.counts);
  const counts = <i32>read();
  for (let at = 0; at < counts; at++) population.addTime(at, read());
  population.restTally().load();
}
