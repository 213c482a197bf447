import { expose } from "comlink";
import { Control } from "../../experiment/control.ts";
import type { Frame, Outline, Update } from "../../experiment/progress.ts";
import type { Results } from "../../experiment/results.ts";
import { simulate } from "../../experiment/run.ts";
import { ModelError, type Problem } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";
import { browserHost } from "../workers/host.ts";

export type News = { outline: Outline } | { frame: Frame } | { update: Update };

/** An error loses its fields on the way to the page, so a bad model is an outcome like any other. */
export type Outcome = { results: Results } | { problems: readonly Problem[] };

/** Compiles the net and directs the simulation workers, so that the page never waits. */
class Coordinator extends Control {
  async run(model: Model, tell: (news: News) => void): Promise<Outcome> {
    // Calls to `tell` travel on a channel of their own; the outcome must not overtake the last.
    let told: unknown;
    const send = (news: News): void => {
      told = tell(news);
    };
    const watcher = {
      onOutline: (outline: Outline) => send({ outline }),
      onFrame: (frame: Frame) => send({ frame }),
      onUpdate: (update: Update) => send({ update }),
    };
    try {
      return { results: await simulate(model, browserHost, { control: this, watcher }) };
    } catch (error) {
      if (error instanceof ModelError) return { problems: error.problems };
      throw error;
    } finally {
      await told;
    }
  }
}

export type CoordinatorApi = Coordinator;

expose(new Coordinator());
