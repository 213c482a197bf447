import { expose } from "comlink";
import type { Breakpoint } from "../../../game/breakpoints.ts";
import { type CapturedMarking, captureMarking } from "../../../game/capture-marking.ts";
import {
  type GameCommand,
  GameController,
  type GameFrame,
  type TraceLine,
  type ViewOptions,
} from "../../../game/controller.ts";
import { type ModeStatus, modeStatusesOf } from "../../../game/enabling.ts";
import type { GameRules } from "../../../game/game.ts";
import { type NodeTable, nodeTableOf } from "../../../game/node-table.ts";
import type { ProtocolFrame, WatchedProtocol } from "../../../game/protocol/frame.ts";
import { ProtocolStepper } from "../../../game/protocol/protocol-stepper.ts";
import { flatten } from "../../../model/flatten.ts";
import { ModelError, type Problem } from "../../../model/problem.ts";
import type { Expr, Model } from "../../../model/types.ts";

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
  private createStepper: (() => ProtocolStepper) | undefined;
  private current: GameController | undefined;
  private stepper: ProtocolStepper | undefined;

  start(json: string, rules: GameRules): OrProblems<NodeTable> {
    return orProblems(() => {
      this.current = new GameController(JSON.parse(json), rules);
      return nodeTableOf(this.current.game.decoder.compiled);
    });
  }

  play(command: GameCommand, viewOptions: ViewOptions): GameFrame {
    return this.controller.play(command, viewOptions);
  }

  setBreakpoints(breakpoints: readonly Breakpoint[]): OrProblems<null> {
    return orProblems(() => {
      this.controller.game.setBreakpoints(breakpoints);
      return null;
    });
  }

  /** What there is to say of a breakpoint's condition, though it can be set. */
  conditionWarnings(json: string, source: Expr): string[] {
    const { problems } = flatten(JSON.parse(json), undefined, source);
    return problems.flatMap(({ element, message }) => (element === "" ? message : []));
  }

  modeStatuses(transition: number): ModeStatus[] {
    return modeStatusesOf(this.controller.game, transition);
  }

  trace(first: number, last: number): TraceLine[] {
    return this.controller.trace(first, last);
  }

  traceCsv(): Blob {
    // Spreadsheets read a CSV file as UTF-8 only if it starts with a byte-order mark.
    return new Blob([`\uFEFF${this.controller.traceCsv().join("")}`], { type: "text/csv" });
  }

  /** The present marking, and the initial one in the same order. */
  markings(): { present: CapturedMarking; initial: CapturedMarking["tokens"] } {
    const { game } = this.controller;
    const present = captureMarking(game);
    return {
      present,
      initial: present.tokens.map((each, at) => ({ ...each, count: game.initial[at] })),
    };
  }

  startProtocol(json: string, protocol: WatchedProtocol): OrProblems<NodeTable> {
    const model: Model = JSON.parse(json);
    return orProblems(() => {
      this.createStepper = () => new ProtocolStepper(model, protocol);
      this.stepper = this.createStepper();
      return nodeTableOf(this.stepper.compiled);
    });
  }

  /** Goes to the end of a window, or as far as it gets in so long. An earlier one is reached from the start. */
  stepProtocolTo(window: number, milliseconds: number): OrProblems<ProtocolFrame> {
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
      return stepper.frame();
    });
  }

  private get controller(): GameController {
    if (!this.current) throw new Error("No game is under way");
    return this.current;
  }
}

export type GameApi = GameWorker;

expose(new GameWorker());
