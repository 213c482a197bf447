// Random nets of jobs that pass from In to Out, built so that it is known where the jobs are.

import { mix } from "../compile/hash.ts";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import type { Element, Model, Probe, ProbeEnd } from "../model/types.ts";
import { immediate, modelOf, place, race, station, threePhase, transition } from "./net.ts";

/** Each end is a place and a trigger, such as "In entry". */
export function probe(from: string, to: string, more: Partial<Probe> = {}): Probe {
  const [start, end] = [from, to].map((text): ProbeEnd => {
    const [name, on] = text.split(" ");
    return { place: name, on: on === "exit" ? "exit" : "entry" };
  });
  return { type: "probe", id: "way", name: "way", from: start, to: end, ...more };
}

export interface JobNet {
  /** It has a probe from In to Out, and a place Inside with a token for each job between the two. */
  readonly model: Model;
  readonly resources: readonly string[];
}

class JobNetBuilder {
  readonly elements: Element[] = [];
  readonly resources: string[] = [];
  private names = 0;

  constructor(private state: number) {}

  below(count: number): number {
    this.state = mix(this.state + 1);
    return (this.state >>> 8) % count;
  }

  place(): string {
    const name = `P${this.names++}`;
    this.elements.push(place(name));
    return name;
  }

  move(rule: string, timing = immediate, weight = "1"): void {
    this.elements.push(...transition(`t${this.names++}`, timing, rule, { weight }));
  }

  /** Adds a stage that takes jobs from one place and brings them to another. */
  stage(from: string, to: string, depth: number): void {
    const kind = depth === 0 ? undefined : this.below(5);
    if (kind === undefined) {
      this.service(from, to);
      return;
    }
    const [a, b] = [this.place(), this.place()];
    this.stage(a, b, depth - 1);
    if (kind === 0) this.hold(from, to, a, b);
    else if (kind === 1) {
      this.move(`${from} -> ${a}`);
      this.stage(b, to, depth - 1);
    } else if (kind === 2) {
      const [c, d] = [this.place(), this.place()];
      this.move(`${from} -> ${a} + ${c}`);
      this.stage(c, d, depth - 1);
      this.move(this.below(2) ? `${b} + ${d} -> ${to}` : `${d} + ${b} -> ${to}`);
    } else if (kind === 3) {
      const backOff = this.place();
      this.hold(from, backOff, a, b, to);
      this.service(backOff, from);
    } else {
      const other = this.place();
      this.move(`${from} -> ${a}`);
      this.move(`${b} -> ${to}`);
      this.move(`${from} -> ${other}`);
      this.stage(other, to, depth - 1);
    }
  }

  /** A job holds a resource from `first` to `last`. Given `mostly`, three in four go there instead. */
  private hold(from: string, to: string, first: string, last: string, mostly?: string): void {
    const pool = `R${this.names++}`;
    const size = [1, 2, 20][this.below(3)];
    const kind = this.below(3);
    this.resources.push(pool);
    this.elements.push(place(pool, kind === 1 ? 0 : size));
    let back = pool;
    if (kind === 1) {
      this.elements.push(place(`${pool}new`, 1));
      this.move(`${pool}new -> ${size}*${pool}`);
    } else if (kind === 2) {
      back = this.place();
      this.resources.push(back);
      this.service(back, pool);
    }
    this.move(this.below(2) ? `${from} + ${pool} -> ${first}` : `${pool} + ${from} -> ${first}`);
    this.move(`${last} -> ${back} + ${to}`);
    if (mostly) this.move(`${last} -> ${mostly} + ${back}`, immediate, "3");
  }

  private service(from: string, to: string): void {
    const law = this.below(3) ? exponentialLaw(2) : deterministicLaw(0.4);
    const servers = ["1", "2", "inf"][this.below(3)];
    const kind = this.below(4);
    if (kind < 3) {
      const queue = kind === 2 ? ({ discipline: "PS" } as const) : undefined;
      this.move(`${from} -> ${to}`, kind ? threePhase(law, servers, queue) : race(law, servers));
      return;
    }
    const name = `Q${this.names++}`;
    this.elements.push(station(name, { discipline: this.below(2) ? "PS" : "RANDOM" }, law));
    this.move(`${from} -> ${name}`);
    this.move(`${name} -> ${to}`);
  }
}

export function randomJobNet(seed: number): JobNet {
  const net = new JobNetBuilder(mix(seed));
  const isClosed = net.below(2) === 0;
  net.elements.push(place("In"), place("Out"), place("Inside"), probe("In entry", "Out entry"));
  if (isClosed) net.elements.push(place("Think", 4));
  const think = isClosed ? "Think" : "";
  net.move(`${think} -> In + Inside`, race(exponentialLaw(isClosed ? 0.1 : 0.15), "inf"));
  net.move(`Out + Inside -> ${think}`);
  net.stage("In", "Out", 3);
  return { model: modelOf(net.elements), resources: net.resources };
}
