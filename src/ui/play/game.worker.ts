import { expose } from "comlink";
import type { Breakpoint } from "../../experiment/game/breakpoints.ts";
import { type Cast, castOf } from "../../experiment/game/cast.ts";
import type { GameRules } from "../../experiment/game/game.ts";
import { type RestingMarking, restingMarking } from "../../experiment/game/marking.ts";
import { type Prospect, prospectsOf } from "../../experiment/game/reasons.ts";
import {
  type ProtocolScene,
  Rehearsal,
  type WatchedProtocol,
} from "../../experiment/game/rehearsal.ts";
import {
  GameTable,
  type Lenses,
  type Move,
  type Scene,
  type TraceLine,
} from "../../experiment/game/table.ts";
import { ModelError, type Problem } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";

/** An error loses its fields on the way to the page, so a bad model is an answer like any other. */
export type OrProblems<T> = T | { readonly refusal: readonly Problem[] };

function orProblems<T>(work: () => T): OrProblems<T> {
  try {
    return work();
  } catch (error) {
    if (error instanceof ModelError) return { refusal: error.problems };
    throw error;
  }
}

/** Holds one game, or one rehearsal of a protocol. */
class GameWorker {
  private afresh: (() => Rehearsal) | undefined;
  private held: GameTable | undefined;
  private rehearsal: Rehearsal | undefined;

  start(json: string, rules: GameRules): OrProblems<Cast> {
    return orProblems(() => {
      this.held = new GameTable(JSON.parse(json), rules);
      return castOf(this.held.game.legend.compiled);
    });
  }

  play(move: Move, lenses: Lenses): Scene {
    return this.table.play(move, lenses);
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): OrProblems<null> {
    return orProblems(() => {
      this.table.game.setBreakpoints(breakpoints);
      return null;
    });
  }

  prospects(transition: number): Prospect[] {
    return prospectsOf(this.table.game, transition);
  }

  trace(first: number, last: number): TraceLine[] {
    return this.table.trace(first, last);
  }

  traceCsv(): Blob {
    // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
    return new Blob([`\uFEFF${this.table.traceCsv().join("")}`], { type: "text/csv" });
  }

  /** The present marking, and the initial one in the same order. */
  markings(): { present: RestingMarking; initial: RestingMarking["tokens"] } {
    const { game } = this.table;
    const present = restingMarking(game);
    const holdings = game.legend.compiled.net.places.flatMap((place) => place.holdings);
    return {
      present,
      initial: present.tokens.map((each, at) => ({ ...each, count: holdings[at].initial })),
    };
  }

  startRehearsal(json: string, protocol: WatchedProtocol): OrProblems<Cast> {
    const model: Model = JSON.parse(json);
    return orProblems(() => {
      this.afresh = () => new Rehearsal(model, protocol);
      this.rehearsal = this.afresh();
      return castOf(this.rehearsal.compiled);
    });
  }

  /** Goes to the end of a window, or as far as it gets in so long. An earlier one is reached from the start. */
  rehearse(window: number, milliseconds: number): OrProblems<ProtocolScene> {
    return orProblems(() => {
      if (!this.afresh || !this.rehearsal) throw new Error("No protocol is being watched");
      const isBack = window < this.rehearsal.windowCount;
      if (isBack) this.rehearsal = this.afresh();
      const { rehearsal } = this;
      const deadline = isBack ? Infinity : performance.now() + milliseconds;
      for (let count = -1; count < rehearsal.windowCount && rehearsal.windowCount < window; ) {
        count = rehearsal.windowCount;
        rehearsal.step();
        if (performance.now() > deadline) break;
      }
      return rehearsal.look();
    });
  }

  private get table(): GameTable {
    if (!this.held) throw new Error("No game is under way");
    return this.held;
  }
}

export type GameApi = GameWorker;

expose(new GameWorker());
