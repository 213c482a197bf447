import { expose } from "comlink";
import { type Contender, compare, type Heat } from "../../experiment/compare.ts";
import { Control } from "../../experiment/control.ts";
import { OBSERVATIONS_HEADER, observationsCsv } from "../../experiment/csv.ts";
import { findRegeneration } from "../../experiment/methods/regeneration.ts";
import { prepare } from "../../experiment/prepare.ts";
import type {
  Conclusion,
  Frame,
  Outline,
  Standstill,
  Update,
  Watcher,
} from "../../experiment/progress.ts";
import type { Results } from "../../experiment/results.ts";
import { carryOut, planStudy, type Study } from "../../experiment/run.ts";
import { resumeStudy } from "../../experiment/store/checkpoint.ts";
import { ModelError, messageOf, type Problem } from "../../model/problem.ts";
import type { Model, RunSettings } from "../../model/types.ts";
import { browserHost } from "../workers/host.ts";
import { shelve, shelved } from "./shelf.ts";

export type News =
  | { outline: Outline }
  | { frame: Frame }
  | { update: Update }
  | { standstill: Standstill }
  | { conclusion: Conclusion }
  | { warning: string };

/** An error loses its fields on the way to the page, so a bad model is an outcome like any other. */
export type Outcome =
  { results: Results; dump: Blob | undefined } | { problems: readonly Problem[] };

export interface Order {
  readonly given: RunSettings;
  /** `resume` goes on from the model's checkpoint; an `aside` leaves that as it is. */
  readonly kind: "fresh" | "resume" | "aside";
}

export interface Prospects {
  /** How far the model's checkpoint has come, if it has one. */
  readonly progress: number | undefined;
  /** Why the regenerative method cannot be used. */
  readonly noRegeneration: string | undefined;
}

const MOST_DUMP_MEGABYTES = 1000;

/** Compiles the net and directs the simulation workers, so that the page never waits. */
class Coordinator extends Control {
  async prospects(json: string): Promise<Prospects> {
    const model: Model = JSON.parse(json);
    const progress = (await shelved(model))?.progress;
    try {
      findRegeneration(prepare(model).compiled, 1);
      return { progress, noRegeneration: undefined };
    } catch (error) {
      return { progress, noRegeneration: messageOf(error).split("\n")[0] };
    }
  }

  async compare(
    json: string,
    contenders: readonly Contender[],
    tell: (heat: Heat) => void,
  ): Promise<void> {
    let told: unknown;
    await compare(JSON.parse(json), browserHost, contenders, (heat) => {
      told = tell(heat);
    });
    await told;
  }

  async run(json: string, order: Order, tell: (news: News) => void): Promise<Outcome> {
    // Calls to `tell` travel on a channel of their own; the outcome must not overtake the last.
    let told: unknown;
    const send = (news: News): void => {
      told = tell(news);
    };
    let progress = 0;
    let canShelve = order.kind !== "aside";
    const dump: Blob[] = [];
    let room = MOST_DUMP_MEGABYTES * 2 ** 20;
    const watcher: Watcher = {
      onOutline: (outline) => send({ outline }),
      onFrame: (frame) => send({ frame }),
      onStandstill: (standstill) => send({ standstill }),
      onConclusion: (conclusion) => send({ conclusion }),
      onUpdate(update) {
        progress = update.progress;
        send({ update });
      },
      onObservations(observations) {
        if (room < 0) return;
        room -= dump[dump.push(new Blob([observationsCsv(observations)])) - 1].size;
        if (room < 0)
          send({
            warning: `Only the first ${MOST_DUMP_MEGABYTES} MB of observations are kept. The command line keeps all.`,
          });
      },
    };
    const checkpoint = async (study: Study): Promise<void> => {
      if (!canShelve) return;
      await shelve(study, progress).catch((error) => {
        canShelve = false;
        send({
          warning: `This run cannot be continued after a reload: its checkpoint was not stored. ${messageOf(error)}`,
        });
      });
    };
    try {
      const results = await carryOut(await studyFor(JSON.parse(json), order), browserHost, {
        control: this,
        watcher,
        checkpoint,
      });
      return {
        results,
        dump:
          dump.length > 0
            ? new Blob([OBSERVATIONS_HEADER, ...dump], { type: "text/csv" })
            : undefined,
      };
    } catch (error) {
      if (error instanceof ModelError) return { problems: error.problems };
      throw error;
    } finally {
      await told;
    }
  }
}

async function studyFor(model: Model, { given, kind }: Order): Promise<Study> {
  if (kind === "aside")
    return planStudy(
      { ...model, elements: model.elements.filter(({ type }) => type !== "experiment") },
      given,
    );
  if (kind === "fresh") return planStudy(model, given);
  const found = await shelved(model);
  if (!found) throw new ModelError("The browser has no checkpoint of this net. Start a new run.");
  return resumeStudy(found.text, "The stored checkpoint", model, given);
}

export type CoordinatorApi = Coordinator;

expose(new Coordinator());
