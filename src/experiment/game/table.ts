import { nodeAt } from "../../compile/ties.ts";
import { pendingEvents } from "../../kernel/pending.ts";
import { ModelError, type Problem } from "../../model/problem.ts";
import type { Id, Model, Path } from "../../model/types.ts";
import { csvLine } from "../csv.ts";
import {
  type Appointment,
  appointmentOf,
  isAppointment,
  type QueueView,
  queueViews,
} from "./agenda.ts";
import { type Figures, figuresOf } from "./figures.ts";
import { type Flight, flightsOf } from "./flights.ts";
import { Game, type GameRules, type Goal, type Stop } from "./game.ts";
import type { Deed } from "./legend.ts";
import { readyTransitions } from "./reasons.ts";

const APPOINTMENTS_SHOWN = 100;
const QUEUES_SHOWN = 60;
const MOST_PROGRESS_BARS = 5000;
/** A command that passes more events than this is too quick to follow, and is not animated. */
const MOST_ANIMATED = 400;
export const MOST_EXPORTED = 2_000_000;

export type Tint = "utilisation" | "meanTokens" | "throughput";

/** What the page wants to see beyond the marking. */
export interface Lenses {
  readonly tint?: Tint;
  readonly node?: number;
}

export type Move =
  | { readonly kind: "look" }
  | { readonly kind: "advance"; readonly goal: Goal; readonly milliseconds: number }
  | { readonly kind: "seek"; readonly event: number }
  | { readonly kind: "force"; readonly mode: number }
  /** Forces each in turn, and goes back to the start. */
  | { readonly kind: "script"; readonly firings: readonly { transition: Path; mode: Id }[] };

interface CommandOutcome {
  /** The token moves of the command, to be animated forwards or backwards. */
  readonly flights: readonly Flight[];
  readonly backwards: boolean;
  readonly stop: Stop | undefined;
  /** The faults that stopped the command early. */
  readonly problems: readonly Problem[];
}

/** A game as the page shows it. */
export interface Scene extends CommandOutcome {
  readonly event: number;
  readonly extent: number;
  readonly clock: number;
  readonly nextTime: number;
  /** Whether any firing so far was the user's choice. */
  readonly forced: boolean;
  readonly tokens: Int32Array;
  /** The nodes of the transitions that can fire now. */
  readonly ready: readonly number[];
  readonly agenda: readonly Appointment[];
  readonly agendaLength: number;
  /** The firings and clocks under way. */
  readonly underWay: readonly Appointment[];
  readonly queues: readonly QueueView[];
  /** By node; NaN where it does not apply. */
  readonly tint: Float32Array | undefined;
  readonly figures: Figures | undefined;
}

export interface TraceLine {
  readonly event: number;
  readonly time: number;
  readonly node: number;
  readonly detail: string;
  readonly deed: Deed;
  readonly forced: boolean;
}

/** Applies the page's commands to a game, and answers each with a frame to show. */
export class GameTable {
  readonly game: Game;

  constructor(model: Model, rules: GameRules) {
    this.game = new Game(model, rules);
  }

  play(move: Move, lenses: Lenses): Scene {
    const { game } = this;
    const before = game.event;
    let stop: Stop | undefined;
    let problems: readonly Problem[] = [];
    try {
      stop = this.make(move);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      problems = error.problems;
    }
    const [first, last] = [Math.min(before, game.event) + 1, Math.max(before, game.event)];
    const flights: Flight[] = [];
    if (first <= last && last - first < MOST_ANIMATED)
      game.trace(first, last, ({ actor, deed }) => flights.push(...flightsOf(actor, deed)));
    return { ...this.look(lenses), flights, backwards: game.event < before, stop, problems };
  }

  trace(first: number, last: number): TraceLine[] {
    const lines: TraceLine[] = [];
    this.game.trace(first, last, ({ actor: { node, detail }, ...entry }) =>
      lines.push({ ...entry, node, detail }),
    );
    return lines;
  }

  /** The whole trace, or its last `MOST_EXPORTED` events, in pieces. An untimed game has no times. */
  traceCsv(): string[] {
    const { game } = this;
    const pieces = [csvLine(["event", "time", "name", "mode or colour", "what", "forced"])];
    const first = Math.max(1, game.extent - MOST_EXPORTED + 1);
    game.trace(first, game.extent, ({ event, time, actor, deed, forced }) => {
      const { name } = nodeAt(game.legend.compiled.net, actor.node);
      pieces.push(
        csvLine([
          event,
          game.rules.timed ? time : null,
          name,
          actor.detail,
          deed,
          forced ? "yes" : "",
        ]),
      );
    });
    return pieces;
  }

  private make(move: Move): Stop | undefined {
    const { game } = this;
    switch (move.kind) {
      case "advance":
        return game.advance(move.goal, move.milliseconds);
      case "seek":
        game.seek(move.event);
        break;
      case "force":
        game.force(move.mode);
        break;
      case "script": {
        const { net, firstMode } = game.legend.compiled;
        const indexOf = new Map(net.transitions.map(({ path }, index) => [path, index]));
        for (const { transition, mode } of move.firings) {
          const index = indexOf.get(transition) ?? 0;
          game.force(
            firstMode[index] + net.transitions[index].modes.findIndex(({ id }) => id === mode),
          );
        }
        game.seek(0);
        break;
      }
      case "look":
    }
    return undefined;
  }

  private look({ tint, node }: Lenses): Omit<Scene, keyof CommandOutcome> {
    const { game } = this;
    const { legend, player, event, extent, clock, nextTime } = game;
    const { net, tables } = legend.compiled;
    const { kernel } = player;
    const events = game.rules.timed
      ? pendingEvents(kernel).filter((each) => isAppointment(legend, each))
      : [];
    const appointments = events
      .slice(0, MOST_PROGRESS_BARS)
      .map((each) => appointmentOf(legend, kernel, each));
    const nodes = net.places.length + net.transitions.length;
    return {
      event,
      extent,
      clock,
      nextTime,
      forced: game.history.firstForced <= event,
      tokens: tables.initial.map((_, slot) => player.tokensOf(slot)),
      ready: readyTransitions(game).map((transition) => net.places.length + transition),
      agenda: appointments.slice(0, APPOINTMENTS_SHOWN),
      agendaLength: events.length,
      underWay: appointments.filter((each) => each.node >= net.places.length),
      queues: queueViews(legend, kernel, events, QUEUES_SHOWN),
      tint: tint && new Float32Array(nodes).map((_, at) => figuresOf(game, at)[tint] ?? Number.NaN),
      figures: node === undefined ? undefined : figuresOf(game, node),
    };
  }
}
