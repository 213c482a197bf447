import { untimedNet } from "../analysis/space/untimed.ts";
import { type CompiledNet, compile } from "../compile/compile.ts";
import { checkedUntimedNet, prepare } from "../compile/prepare.ts";
import type { PausedRun } from "../experiment/replications/watcher.ts";
import { savedSettings } from "../experiment/settings/settings.ts";
import { Readiness } from "../kernel/codes.ts";
import type { Address } from "../kernel/wasm-interface.ts";
import type { FlatNet } from "../model/flat/types.ts";
import { NONE } from "../model/flat/types.ts";
import { exponential } from "../model/laws/exponential.ts";
import { ModelError } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import { type Breakpoint, Breakpoints } from "./breakpoints.ts";
import { type CarriedCount, markingOfTrace, withCarriedMarking } from "./carried-marking.ts";
import { EventDecoder } from "./event-decoder.ts";
import { EventStepper, type TraceEntry } from "./event-stepper.ts";
import { History } from "./history.ts";

export interface GameRules {
  readonly timed: boolean;
  /** In an untimed game: whether immediate transitions go first, by priority. Default: they do. */
  readonly priorities?: boolean;
  /** Default: that of the model's experiment. */
  readonly seed?: number;
  /** Takes up a paused run, in place of the initial marking. */
  readonly from?: PausedRun;
  /** In an untimed game: the marking to go on from, or the text of a trace that may give one. */
  readonly marking?: readonly CarriedCount[] | string;
}

/** How far to go. What is left out sets no limit. */
export interface Goal {
  readonly event?: number;
  readonly time?: number;
}

export type Stop =
  | { readonly why: "goal" | "busy" | "deadlock" }
  | { readonly why: "breakpoint"; readonly breakpoint: Breakpoint };

/** Compiles the net as one region of races of rate 1, so that the kernel picks evenly among them. */
function compileUntimed(net: FlatNet, priorities: boolean): CompiledNet {
  const plain = untimedNet(net);
  const delay = { kind: exponential.kind, args: [1], shift: 0 };
  const transitions = plain.transitions.map((transition, index) =>
    priorities && net.transitions[index].kind === "immediate"
      ? net.transitions[index]
      : { ...transition, modes: transition.modes.map((mode) => ({ ...mode, delay })) },
  );
  const ofNode = new Int32Array(net.places.length + transitions.length);
  return compile({ ...plain, transitions }, { count: 1, ofNode });
}

/** The token game: a run that can be stopped at any event, forced and rewound. */
export class Game {
  readonly decoder: EventDecoder;
  readonly stepper: EventStepper;
  readonly history: History;
  /** No earlier than the last event, and before the next. */
  clock: number;
  /** The highest event number reached since the last forced firing. */
  furthestEvent = 0;
  /** The model's initial count of each colour of each place, whatever the game has started from. */
  readonly initial: readonly number[];
  private readonly seed: number;
  private breakpoints: Breakpoints | undefined;
  /** A second kernel, which replays past events for the trace while the game stays where it is. */
  private replayer: EventStepper | undefined;

  /** Throws a `ModelError` if the model is at fault, as do all methods that move it. */
  constructor(
    private readonly model: Model,
    readonly rules: GameRules,
  ) {
    const { timed, priorities = true, from } = rules;
    this.seed = rules.seed ?? savedSettings(model).seed ?? 1;
    const prepared = timed ? prepare(model, from?.set).compiled : undefined;
    const { net } = prepared ?? checkedUntimedNet(model);
    this.initial = net.places.flatMap(({ holdings }) => holdings.map(({ initial }) => initial));
    const marking =
      typeof rules.marking === "string" ? markingOfTrace(net, rules.marking) : rules.marking;
    this.decoder = new EventDecoder(
      prepared ?? compileUntimed(marking ? withCarriedMarking(net, marking) : net, priorities),
    );
    this.stepper = new EventStepper(this.decoder, this.seed, from?.saved);
    this.history = new History(this.stepper.snapshot());
    this.clock = this.stepper.kernel.time;
  }

  get event(): number {
    return this.stepper.event;
  }

  /** When the next event is due; Infinity in a deadlock. */
  get nextTime(): number {
    const force = this.history.forceAfter(this.event);
    return force?.after === this.event ? force.time : this.stepper.kernel.next().time;
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.breakpoints = new Breakpoints(
      breakpoints,
      this.decoder,
      this.stepper,
      (source) => checkedUntimedNet(this.model, this.rules.from?.set, source).net.condition ?? 0,
    );
  }

  /** Plays on to the goal, a breakpoint or a deadlock, or for about `milliseconds`. */
  advance({ event = Infinity, time = Infinity }: Goal, milliseconds = Infinity): Stop {
    const { stepper, breakpoints } = this;
    const deadline = performance.now() + milliseconds;
    const byCount = breakpoints?.next("count", stepper.event) ?? { at: Infinity };
    const byTime = (this.rules.timed && breakpoints?.next("time", this.clock)) || { at: Infinity };
    const [last, until] = [Math.min(event, byCount.at), Math.min(time, byTime.at)];
    const stopAt = (breakpoint: Breakpoint | false | undefined): Stop =>
      breakpoint ? { why: "breakpoint", breakpoint } : { why: "goal" };
    const armed = breakpoints?.arm();
    for (;;) {
      if (stepper.event >= last) return stopAt(last === byCount.at && byCount.breakpoint);
      const { nextTime } = this;
      if (nextTime === Infinity) return { why: "deadlock" };
      if (nextTime > until) {
        this.clock = Math.max(this.clock, until);
        return stopAt(until === byTime.at && byTime.breakpoint);
      }
      const hit = this.undoingOnFault(() => this.runSegment(stepper, last, until, armed));
      if (hit !== NONE) return stopAt(breakpoints?.all[hit]);
      if (stepper.event < last && performance.now() > deadline) return { why: "busy" };
    }
  }

  /** Goes to just after an event that the game has come to before. */
  seek(event: number): void {
    const { onEntry } = this.stepper;
    this.stepper.onEntry = undefined;
    this.replayTo(this.stepper, Math.max(0, Math.min(event, this.furthestEvent)));
    this.stepper.onEntry = onEntry;
    this.clock = this.stepper.kernel.time;
  }

  /** Fires a mode now, whatever was scheduled. The game's former future is forgotten. */
  force(mode: number): void {
    const { kernel } = this.stepper;
    if (kernel.core.readinessOf(kernel.at.modes[mode]) !== Readiness.ready) {
      const { name } = this.decoder.compiled.net.transitions[this.decoder.transitionOf(mode)];
      throw new ModelError(`Transition ${name} cannot fire now.`);
    }
    const isLast = this.clock > kernel.time || kernel.next().time > this.clock;
    this.history.addForce({ after: this.event, time: this.clock, mode, isLast });
    this.furthestEvent = this.event;
    this.replayer = undefined;
    this.undoingOnFault(() => this.runSegment(this.stepper, this.event + 1, Infinity));
  }

  /** Calls back for each entry of the events from `first` to `last`. */
  trace(first: number, last: number, onEntry: (entry: TraceEntry) => void): void {
    this.replayer ??= new EventStepper(this.decoder, this.seed, this.rules.from?.saved);
    const { replayer } = this;
    this.replayTo(replayer, Math.max(0, Math.min(first - 1, this.furthestEvent)));
    replayer.onEntry = onEntry;
    this.replayTo(replayer, Math.max(replayer.event, Math.min(last, this.furthestEvent)), false);
    replayer.onEntry = undefined;
  }

  private replayTo(stepper: EventStepper, event: number, mayJump = true): void {
    const nearest = this.history.latestUpTo(event);
    if (mayJump && (stepper.event >= event || stepper.event < nearest.event))
      stepper.restore(nearest);
    while (stepper.event < event) this.runSegment(stepper, event, Infinity);
  }

  /** Makes the forced firing that is due, or else runs the kernel no further than the next one. Returns as `EventStepper.advance` does. */
  private runSegment(
    stepper: EventStepper,
    last: number,
    until: number,
    breakpoints?: Address,
  ): number {
    const { history } = this;
    const { event } = stepper;
    const force = history.forceAfter(event);
    let hit: number;
    if (force?.after === event) {
      // Time slices end without an event, and may lie between the last event and the forced firing.
      while (force.isLast && stepper.kernel.next().time <= force.time)
        stepper.advance(Infinity, force.time);
      hit = stepper.force(force.mode, force.time, breakpoints);
    } else
      hit = stepper.advance(
        Math.min(last, force?.after ?? Infinity, event + history.spacing),
        until,
        breakpoints,
      );
    const isAtEvent = stepper.event === Math.min(last, event + history.spacing) || hit !== NONE;
    if (isAtEvent) history.snapshotIfDue(stepper);
    return hit;
  }

  /** A fault leaves the kernel in the middle of a step, so the game goes back to the event before. */
  private undoingOnFault(move: () => number): number {
    const { stepper } = this;
    let hit: number;
    try {
      hit = move();
    } catch (error) {
      this.furthestEvent = Math.max(this.furthestEvent, stepper.event - 1);
      this.seek(stepper.event - 1);
      throw error;
    }
    this.furthestEvent = Math.max(this.furthestEvent, stepper.event);
    this.clock = Math.max(this.clock, stepper.kernel.time);
    return hit;
  }
}
