import { untimedNet } from "../../analysis/space/untimed.ts";
import { type CompiledNet, compile } from "../../compile/compile.ts";
import { Readiness } from "../../kernel/codes.ts";
import type { FlatNet } from "../../model/flat/types.ts";
import { exponential } from "../../model/laws/exponential.ts";
import { ModelError } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";
import { checkedNet, prepare } from "../prepare.ts";
import type { Standstill } from "../progress.ts";
import { savedSettings } from "../settings.ts";
import { type Breakpoint, Tripwires } from "./breakpoints.ts";
import { History } from "./history.ts";
import { Legend } from "./legend.ts";
import { type Entry, Player } from "./player.ts";

export interface GameRules {
  readonly timed: boolean;
  /** In an untimed game: whether immediate transitions go first, by priority. Default: they do. */
  readonly priorities?: boolean;
  /** Default: that of the model's experiment. */
  readonly seed?: number;
  /** Takes up a paused run, in place of the initial marking. */
  readonly from?: Standstill;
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
  readonly legend: Legend;
  readonly player: Player;
  readonly history: History;
  /** No earlier than the last event, and before the next. */
  clock: number;
  /** The highest event number reached since the last forced firing. */
  extent = 0;
  private readonly seed: number;
  private tripwires: Tripwires | undefined;
  /** A second kernel, which replays past events for the trace while the game stays where it is. */
  private scout: Player | undefined;

  /** Throws a `ModelError` if the model is at fault, as do all methods that move it. */
  constructor(
    private readonly model: Model,
    readonly rules: GameRules,
  ) {
    const { timed, priorities = true, from } = rules;
    this.seed = rules.seed ?? savedSettings(model).seed ?? 1;
    this.legend = new Legend(
      timed
        ? prepare(model, from?.set).compiled
        : compileUntimed(checkedNet(model).net, priorities),
    );
    this.player = new Player(this.legend, this.seed, from?.saved);
    this.history = new History(this.player.snapshot());
    this.clock = this.player.kernel.time;
  }

  get event(): number {
    return this.player.event;
  }

  /** When the next event is due; Infinity in a deadlock. */
  get nextTime(): number {
    const force = this.history.forceAfter(this.event);
    return force?.after === this.event ? force.time : this.player.kernel.next().time;
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): void {
    this.tripwires = new Tripwires(
      breakpoints,
      this.legend,
      this.player,
      (source) => checkedNet(this.model, this.rules.from?.set, source).net.condition ?? 0,
    );
  }

  /** Plays on to the goal, a breakpoint or a deadlock, or for about `milliseconds`. */
  advance({ event = Infinity, time = Infinity }: Goal, milliseconds = Infinity): Stop {
    const { player, tripwires } = this;
    const deadline = performance.now() + milliseconds;
    const byCount = tripwires?.next("count", player.event) ?? { at: Infinity };
    const byTime = (this.rules.timed && tripwires?.next("time", this.clock)) || { at: Infinity };
    const [last, until] = [Math.min(event, byCount.at), Math.min(time, byTime.at)];
    const stopAt = (breakpoint: Breakpoint | false | undefined): Stop =>
      breakpoint ? { why: "breakpoint", breakpoint } : { why: "goal" };
    tripwires?.arm();
    for (let stretch = 1; ; stretch++) {
      if (player.event >= last) return stopAt(last === byCount.at && byCount.breakpoint);
      const { nextTime } = this;
      if (nextTime === Infinity) return { why: "deadlock" };
      if (nextTime > until) {
        this.clock = Math.max(this.clock, until);
        return stopAt(until === byTime.at && byTime.breakpoint);
      }
      player.watched = tripwires?.watched;
      this.guarded(() => this.stride(player, last, until));
      const tripped = tripwires?.tripped();
      if (tripped) return stopAt(tripped);
      const mayBeLate = player.touched.length === 0 || stretch % 256 === 0;
      if (mayBeLate && player.event < last && performance.now() > deadline) return { why: "busy" };
    }
  }

  /** Goes to just after an event that the game has come to before. */
  seek(event: number): void {
    const { onEntry } = this.player;
    this.player.onEntry = undefined;
    this.bring(this.player, Math.max(0, Math.min(event, this.extent)));
    this.player.onEntry = onEntry;
    this.clock = this.player.kernel.time;
  }

  /** Fires a mode now, whatever was scheduled. The game's former future is forgotten. */
  force(mode: number): void {
    const { kernel } = this.player;
    if (kernel.core.readinessOf(kernel.at.modes[mode]) !== Readiness.ready) {
      const { name } = this.legend.compiled.net.transitions[this.legend.transitionOf(mode)];
      throw new ModelError(`Transition ${name} cannot fire now.`);
    }
    const isLast = this.clock > kernel.time || kernel.next().time > this.clock;
    this.history.addForce({ after: this.event, time: this.clock, mode, isLast });
    this.extent = this.event;
    this.scout = undefined;
    this.guarded(() => this.stride(this.player, this.event + 1, Infinity));
  }

  /** Calls back for each entry of the events from `first` to `last`. */
  trace(first: number, last: number, onEntry: (entry: Entry) => void): void {
    this.scout ??= new Player(this.legend, this.seed, this.rules.from?.saved);
    const { scout } = this;
    this.bring(scout, Math.max(0, Math.min(first - 1, this.extent)));
    scout.onEntry = onEntry;
    this.bring(scout, Math.max(scout.event, Math.min(last, this.extent)), false);
    scout.onEntry = undefined;
  }

  private bring(player: Player, event: number, mayJump = true): void {
    const nearest = this.history.latestUpTo(event);
    player.watched = undefined;
    if (mayJump && (player.event >= event || player.event < nearest.event)) player.restore(nearest);
    while (player.event < event) this.stride(player, event, Infinity);
  }

  /** Makes the forced firing that is due, or else runs the kernel no further than the next one. */
  private stride(player: Player, last: number, until: number): void {
    const { history } = this;
    const { event } = player;
    const force = history.forceAfter(event);
    if (force?.after === event) {
      // Time slices end without an event, and may lie between the last event and the forced firing.
      while (force.isLast && player.kernel.next().time <= force.time)
        player.advance(Infinity, force.time);
      player.force(force.mode, force.time);
    } else player.advance(Math.min(last, force?.after ?? Infinity, event + history.spacing), until);
    const isAtEvent =
      player.event === Math.min(last, event + history.spacing) || player.touched.length > 0;
    if (isAtEvent) history.keep(player);
  }

  /** A fault leaves the kernel in the middle of a step, so the game goes back to the event before. */
  private guarded(move: () => void): void {
    const { player } = this;
    try {
      move();
    } catch (error) {
      this.extent = Math.max(this.extent, player.event - 1);
      this.seek(player.event - 1);
      throw error;
    }
    this.extent = Math.max(this.extent, player.event);
    this.clock = Math.max(this.clock, player.kernel.time);
  }
}
