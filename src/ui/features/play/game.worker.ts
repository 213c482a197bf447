import { expose } from "comlink";
import type { Breakpoint } from "../../../experiment/game/breakpoints.ts";
import { type Cast, castOf } from "../../../experiment/game/cast.ts";
import type { GameRules } from "../../../experiment/game/game.ts";
import { type RestingMarking, restingMarking } from "../../../experiment/game/marking.ts";
import { type Prospect, prospectsOf } from "../../../experiment/game/reasons.ts";
import {
  type ProtocolScene,
  Rehearsal,
  type WatchedProtocol,
} from "../../../experiment/game/rehearsal.ts";
import {
  GameTable,
  type Lenses,
  type Move,
  type Scene,
  type TraceLine,
} from "../../../experiment/game/table.ts";
import { ModelError, type Problem } from "../../../model/problem.ts";
import type { Model } from "../../../model/types.ts";

/** An error loses its fields on the way to the page, so a model's problems are returned as a value. */
export type OrProblems<T> = T | { readonly refusal: readonly Problem[] };

function orProblems<T>(work: () => T): OrProblems<T> {
  try {
    return work();
  } catch (error) {
    if (error instanceof ModelError) return { refusal: error.problems };
    throw error;
  }
}

/** Holds one token game, or one protocol that is run step by step. */
class GameWorker {
  private createStepper: (() => Rehearsal) | undefined;
  private current: GameTable | undefined;
  private stepper: Rehearsal | undefined;

  start(json: string, rules: GameRules): OrProblems<Cast> {
    return orProblems(() => {
      this.current = new GameTable(JSON.parse(json), rules);
      return castOf(this.current.game.legend.compiled);
    });
  }

  play(command: Move, lenses: Lenses): Scene {
    return this.controller.play(command, lenses);
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): OrProblems<null> {
    return orProblems(() => {
      this.controller.game.setBreakpoints(breakpoints);
      return null;
    });
  }

  modeStatuses(transition: number): Prospect[] {
    return prospectsOf(this.controller.game, transition);
  }

  trace(first: number, last: number): TraceLine[] {
    return this.controller.trace(first, last);
  }

  traceCsv(): Blob {
    // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
    return new Blob([`\uFEFF${this.controller.traceCsv().join("")}`], { type: "text/csv" });
  }

  /** The present marking, and the initial one in the same order. */
  markings(): { present: RestingMarking; initial: RestingMarking["tokens"] } {
    const { game } = this.controller;
    const present = restingMarking(game);
    const holdings = game.legend.compiled.net.places.flatMap((place) => place.holdings);
    return {
      present,
      initial: present.tokens.map((each, at) => ({ ...each, count: holdings[at].initial })),
    };
  }

  startProtocol(json: string, protocol: WatchedProtocol): OrProblems<Cast> {
    const model: Model = JSON.parse(json);
    return orProblems(() => {
      this.createStepper = () => new Rehearsal(model, protocol);
      this.stepper = this.createStepper();
      return castOf(this.stepper.compiled);
    });
  }

  /** Goes to the end of a window, or as far as it gets in so long. An earlier one is reached from the start. */
  stepProtocolTo(window: number, milliseconds: number): OrProblems<ProtocolScene> {
    return orProblems(() => {
      if (!this.createStepper || !this.stepper) throw new Error("No protocol is being watched");
      const isBack = window < this.stepper.windowCount;
      if (isBack) this.stepper = this.createStepper();
      const { stepper } = this;
      const deadline = isBack ? Infinity : performance.now() + milliseconds;
      for (let count = -1; count < stepper.windowCount && stepper.windowCount < window; ) {
        count = stepper.windowCount;
        stepper.step();
        if (performance.now() > deadline) break;
      }
      return stepper.look();
    });
  }

  private get controller(): GameTable {
    if (!this.current) throw new Error("No game is under way");
    return this.current;
  }
}

export type GameApi = GameWorker;

expose(new GameWorker());
