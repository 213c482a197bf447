import fc from "fast-check";
import { LAWS, lawOf } from "../model/laws/index.ts";
import {
  type ArcKind,
  DEPARTURE_ORDERS,
  DISCIPLINES,
  type Element,
  type Law,
  type Mode,
  type Model,
  type QueueSpec,
  type QueueUse,
  type Timing,
} from "../model/types.ts";
import { colours, immediate, law, modelOf, place, threePhase, transition } from "./net.ts";

const ENDLESS_LAWS = [...LAWS.values()].filter(({ inTurn }) => inTurn !== "once");

/** Small nets of the whole class, clustered at random. Most delays are small whole numbers, so events tie. */
export const randomNet: fc.Arbitrary<Model> = fc.noShrink(
  fc.infiniteStream(fc.noBias(fc.nat(9999))).map((draws) => new NetMaker(draws).model()),
);

class NetMaker {
  private readonly draws: Iterator<number>;
  private readonly elements: Element[] = [];
  private readonly placeCount: number;
  private readonly palette: (string | undefined)[];

  constructor(draws: Iterator<number>) {
    this.draws = draws;
    this.placeCount = 4 + this.below(12);
    this.palette = this.chance(0.4) ? ["red", "blue"] : [undefined];
  }

  model(): Model {
    const { elements } = this;
    elements.push({ type: "queue", id: "shared", name: "shared", ...this.queueSpec() });
    for (let index = 0; index < this.placeCount; index++) this.addPlace(index);
    // A ring keeps the tokens moving; the further transitions add conflicts, forks and joins.
    const count = this.placeCount + this.below(5);
    for (let index = 0; index < count; index++) this.addTransition(index);
    const nodes = elements.filter(({ type }) => type === "place" || type === "transition");
    const owners = nodes.map(() => this.below(7));
    for (let lp = this.chance(0.2) ? 6 : 0; lp < 6; lp++) {
      const members = nodes.filter((_, at) => owners[at] === lp).map(({ id }) => id);
      const processor = this.maybe(0.8, () => 1 + this.below(4));
      elements.push({ type: "lp", id: `lp${lp}`, name: `lp${lp}`, members, processor });
    }
    return modelOf(colours("red", "blue"), elements);
  }

  private addPlace(index: number): void {
    const isQueueing = this.chance(0.3);
    const tokens = this.palette.map((colour) => ({
      colour,
      initial: String(this.below(4)),
      capacity: this.maybe(0.03, () => "5"),
      priority: this.below(2),
      service: this.maybe(0.3, () => this.law()),
    }));
    this.elements.push(
      place(`p${index}`, 0, {
        tokens,
        capacity: this.maybe(0.05, () => "8"),
        departure: this.maybe(0.3, () => this.pick(DEPARTURE_ORDERS)),
        queueing: isQueueing ? { queue: this.queueUse(), service: this.law() } : undefined,
      }),
    );
  }

  private addTransition(index: number): void {
    const id = `t${index}`;
    const modes = this.palette.map(
      (_, at): Mode => ({
        id: `m${at}`,
        name: `m${at}`,
        weight: this.maybe(0.3, () => this.positive()),
        priority: this.below(2),
        delay: this.maybe(0.2, () => this.law()),
      }),
    );
    this.elements.push({
      type: "transition",
      id,
      name: id,
      x: 0,
      y: 0,
      timing: this.timing(index === 0),
      priority: this.maybe(0.3, () => this.below(3)),
      weight: this.maybe(0.3, () => this.positive()),
      guard: this.maybe(0.05, () => `${this.count()} < 6`),
      modes,
    });
    const connect = (kind: ArcKind, at: number, count: string): void => {
      const terms = modes.map((mode, own) => ({
        mode: mode.id,
        colour: kind === "input" ? this.palette[own] : this.pick(this.palette),
        count,
      }));
      const place = `p${at % this.placeCount}`;
      const arc = `a${this.elements.length}`;
      this.elements.push({ type: "arc", id: arc, kind, place, transition: id, terms });
    };
    const onRing = index < this.placeCount;
    const from = onRing ? index : this.below(this.placeCount);
    const count = this.chance(0.08)
      ? `max(1, min(2, #p${from}))`
      : onRing || this.chance(0.7)
        ? "1"
        : "2";
    connect("input", from, count);
    connect("output", onRing ? from + 1 : from + 2 + this.below(2), count);
    if (!onRing && this.chance(0.4)) connect("input", this.below(this.placeCount), "1");
    if (!onRing && this.chance(0.5)) connect("output", this.below(this.placeCount), "1");
    if (this.chance(0.07))
      connect("inhibitor", this.below(this.placeCount), `${2 + this.below(3)}`);
  }

  private timing(mustTakeTime: boolean): Timing {
    const servers = this.pick(["1", "1", "2", "inf"]);
    if (mustTakeTime)
      return { kind: "three-phase", delay: law("deterministic", { value: 1 }), servers };
    const kind = this.pick(["immediate", "race", "race", "three-phase", "three-phase"] as const);
    if (kind === "immediate") return { kind };
    if (kind === "race") {
      return { kind, delay: this.law(), servers, memory: this.pick(["enabling", "age"] as const) };
    }
    return { kind, delay: this.law(), servers, queue: this.maybe(0.25, () => this.queueUse()) };
  }

  private law(): Law {
    if (this.chance(0.55)) return law("deterministic", { value: this.pick([0, 0.5, 1, 1, 1, 2]) });
    if (this.chance(0.2)) return law("empirical", { values: [1, 2], weights: [1, 1] });
    const shift = this.maybe(0.3, () => "0.5");
    if (this.chance(0.2))
      return { ...lawOf("periodic", ["2", "0", this.positive(), "0.5", "0.5"]), shift };
    if (this.chance(0.4)) return { ...law("exponential", { rate: this.positive() }), shift };
    const { kind, fields } = this.pick(ENDLESS_LAWS);
    return { kind, args: Object.fromEntries(fields.map((f) => [f.name, f.initial])), shift };
  }

  private queueSpec(): QueueSpec {
    return { discipline: this.pick(DISCIPLINES), servers: this.pick(["1", "2"]), quantum: "0.5" };
  }

  private queueUse(): QueueUse {
    return this.chance(0.25) ? { shared: "shared" } : this.queueSpec();
  }

  private positive(): string {
    return this.chance(0.2) ? `1 + min(3, ${this.count()})` : `${1 + this.below(3)}`;
  }

  private count(): string {
    return `#p${this.below(this.placeCount)}`;
  }

  private below(limit: number): number {
    return this.draws.next().value % limit;
  }

  private chance(probability: number): boolean {
    return this.below(10_000) < 10_000 * probability;
  }

  private maybe<T>(probability: number, make: () => T): T | undefined {
    return this.chance(probability) ? make() : undefined;
  }

  private pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)];
  }
}

/** Plain transitions of distinct priorities that compete for tokens, which a lasso may therefore part. */
export const randomConflicts: fc.Arbitrary<Model> = fc
  .noShrink(fc.array(fc.noBias(fc.nat(9999)), { minLength: 160, maxLength: 160 }))
  .map((draws) => {
    const below = (limit: number): number => (draws.pop() ?? 0) % limit;
    const delays = [
      law("deterministic", { value: 1 }),
      law("deterministic", { value: 0.5 }),
      law("exponential", { rate: 2 }),
      law("geometric", { p: 0.5, step: 0.5 }),
    ];
    const spec = (): QueueSpec => ({
      discipline: DISCIPLINES[below(DISCIPLINES.length)],
      servers: `${1 + below(2)}`,
      quantum: "0.25",
    });
    const queue = (shared: string): QueueUse => (below(4) === 0 ? { shared } : spec());
    const shared = ["of places", "of transitions"].map(
      (id): Element => ({ type: "queue", id, name: id, ...spec() }),
    );
    const places = Array.from({ length: 7 }, (_, at) =>
      place(`p${at}`, below(4), {
        capacity: below(6) === 0 ? "4" : undefined,
        queueing:
          below(4) === 0 ? { queue: queue("of places"), service: delays[below(4)] } : undefined,
      }),
    );
    const transitions = Array.from({ length: 9 }, (_, at) => {
      const [from, other, to] = [at % 7, below(7), below(7)];
      const isImmediate = below(4) === 0 && to > from;
      const more = other === from ? "" : ["", ` + p${other}`, ` + !3*p${other}`][below(3)];
      const rule = `p${from}${more} -> p${to}${more.includes("!") ? "" : more}`;
      return transition(
        `t${at}`,
        isImmediate
          ? immediate
          : threePhase(
              delays[below(4)],
              `${1 + below(2)}`,
              below(4) === 0 ? queue("of transitions") : undefined,
            ),
        rule,
        { priority: (at * 4) % 9 },
      );
    });
    return modelOf(shared, places, ...transitions);
  });
