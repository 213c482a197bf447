import { nodeAt } from "../compile/couplings.ts";
import { csvLine } from "../experiment/results/csv.ts";
import { pendingEvents } from "../kernel/pending-events.ts";
import { ModelError, type Problem } from "../model/problem.ts";
import type { Id, Model, Path } from "../model/types.ts";
import { readyTransitions } from "./enabling.ts";
import type { EventAction } from "./event-decoder.ts";
import {
  isListed,
  type QueueView,
  queueViews,
  type ScheduledEvent,
  scheduledEventOf,
} from "./event-list.ts";
import { Game, type GameRules, type Goal, type Stop } from "./game.ts";
import { type NodeStatistics, statisticsOf } from "./node-statistics.ts";
import { replay } from "./replay.ts";
import { type TokenMove, tokenMovesOf } from "./token-moves.ts";
import { holdsText, TRACE_COLUMNS } from "./trace-file.ts";

const EVENTS_SHOWN = 100;
const QUEUES_SHOWN = 60;
const MOST_PROGRESS_BARS = 5000;
/** A command that passes more events than this is too quick to follow, and is not animated. */
const MOST_ANIMATED = 400;
export const MOST_EXPORTED = 2_000_000;

export type Tint = "utilisation" | "meanTokens" | "throughput";

/** What the page wants to see beyond the marking. */
export interface ViewOptions {
  readonly tint?: Tint;
  readonly node?: number;
}

export type GameCommand =
  | { readonly kind: "look" }
  | { readonly kind: "advance"; readonly goal: Goal; readonly milliseconds: number }
  | { readonly kind: "seek"; readonly event: number }
  | { readonly kind: "force"; readonly mode: number }
  /** Plays an exported trace, and goes back to the start. */
  | { readonly kind: "trace"; readonly text: string }
  /** Forces each in turn, and goes back to the start. */
  | { readonly kind: "script"; readonly firings: readonly { transition: Path; mode: Id }[] };

interface CommandOutcome {
  /** The token moves of the command, to be animated forwards or backwards. */
  readonly tokenMoves: readonly TokenMove[];
  readonly backwards: boolean;
  readonly stop: Stop | undefined;
  /** The faults that stopped the command early. */
  readonly problems: readonly Problem[];
}

/** A game as the page shows it. */
export interface GameFrame extends CommandOutcome {
  readonly event: number;
  readonly furthestEvent: number;
  readonly clock: number;
  readonly nextTime: number;
  /** Whether any firing so far was the user's choice. */
  readonly forced: boolean;
  readonly tokens: Int32Array;
  /** The nodes of the transitions that can fire now. */
  readonly ready: readonly number[];
  readonly eventList: readonly ScheduledEvent[];
  readonly eventListLength: number;
  /** The firings and clocks under way. */
  readonly underWay: readonly ScheduledEvent[];
  readonly queues: readonly QueueView[];
  /** By node; NaN where it does not apply. */
  readonly tint: Float32Array | undefined;
  readonly statistics: NodeStatistics | undefined;
}

export interface TraceLine {
  readonly event: number;
  readonly time: number;
  readonly node: number;
  readonly detail: string;
  readonly action: EventAction;
  readonly forced: boolean;
}

/** Applies the page's commands to a game, and answers each with a frame to show. */
export class GameController {
  readonly game: Game;

  constructor(model: Model, rules: GameRules) {
    this.game = new Game(model, rules);
  }

  play(command: GameCommand, viewOptions: ViewOptions): GameFrame {
    const { game } = this;
    const before = game.event;
    let stop: Stop | undefined;
    let problems: readonly Problem[] = [];
    try {
      stop = this.execute(command);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      problems = error.problems;
    }
    const [first, last] = [Math.min(before, game.event) + 1, Math.max(before, game.event)];
    const tokenMoves: TokenMove[] = [];
    if (first <= last && last - first < MOST_ANIMATED)
      game.trace(first, last, ({ subject, action }) =>
        tokenMoves.push(...tokenMovesOf(subject, action)),
      );
    return {
      ...this.frame(viewOptions),
      tokenMoves,
      backwards: game.event < before,
      stop,
      problems,
    };
  }

  trace(first: number, last: number): TraceLine[] {
    const lines: TraceLine[] = [];
    this.game.trace(first, last, ({ subject: { node, detail }, ...entry }) =>
      lines.push({ ...entry, node, detail }),
    );
    return lines;
  }

  /** The whole trace, or its last `MOST_EXPORTED` events, in pieces. An untimed game has no times. */
  traceCsv(): string[] {
    const { game } = this;
    const pieces = [csvLine(TRACE_COLUMNS)];
    const { places, colours } = game.decoder.compiled.net;
    const start = places.flatMap(({ name, holdings }) =>
      holdings.map(({ colour, initial }) => ({ name, colour, initial })),
    );
    if (start.some(({ initial }, at) => initial !== game.initial[at]))
      for (const { name, colour, initial } of start)
        pieces.push(csvLine([0, null, name, colours[colour]?.name, holdsText(initial), ""]));
    const first = Math.max(1, game.furthestEvent - MOST_EXPORTED + 1);
    game.trace(first, game.furthestEvent, ({ event, time, subject, action, forced }) => {
      const { name } = nodeAt(game.decoder.compiled.net, subject.node);
      pieces.push(
        csvLine([
          event,
          game.rules.timed ? time : null,
          name,
          subject.detail,
          action,
          forced ? "yes" : "",
        ]),
      );
    });
    return pieces;
  }

  private execute(command: GameCommand): Stop | undefined {
    const { game } = this;
    switch (command.kind) {
      case "advance":
        return game.advance(command.goal, command.milliseconds);
      case "seek":
        game.seek(command.event);
        break;
      case "force":
        game.force(command.mode);
        break;
      case "trace":
        replay(game, command.text);
        game.seek(0);
        break;
      case "script": {
        const { net, firstMode } = game.decoder.compiled;
        const indexOf = new Map(net.transitions.map(({ path }, index) => [path, index]));
        for (const { transition, mode } of command.firings) {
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

  private frame({ tint, node }: ViewOptions): Omit<GameFrame, keyof CommandOutcome> {
    const { game } = this;
    const { decoder, stepper, event, furthestEvent, clock, nextTime } = game;
    const { net, tables } = decoder.compiled;
    const { kernel } = stepper;
    const events = game.rules.timed
      ? pendingEvents(kernel).filter((each) => isListed(decoder, each))
      : [];
    const scheduled = events
      .slice(0, MOST_PROGRESS_BARS)
      .map((each) => scheduledEventOf(decoder, kernel, each));
    const nodes = net.places.length + net.transitions.length;
    return {
      event,
      furthestEvent,
      clock,
      nextTime,
      forced: game.history.firstForced <= event,
      tokens: tables.initial.map((_, slot) => stepper.tokensOf(slot)),
      ready: readyTransitions(game).map((transition) => net.places.length + transition),
      eventList: scheduled.slice(0, EVENTS_SHOWN),
      eventListLength: events.length,
      underWay: scheduled.filter((each) => each.node >= net.places.length),
      queues: queueViews(decoder, kernel, events, QUEUES_SHOWN),
      tint:
        tint && new Float32Array(nodes).map((_, at) => statisticsOf(game, at)[tint] ?? Number.NaN),
      statistics: node === undefined ? undefined : statisticsOf(game, node),
    };
  }
}
