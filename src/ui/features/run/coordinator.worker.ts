// Plans and carries out an experiment off the main thread, and reports its progress to the page.

import { expose, transfer } from "comlink";
import { prepare } from "../../../compile/prepare.ts";
import {
  type Candidate,
  compareProtocols,
  type ProtocolTiming,
} from "../../../experiment/compare-protocols.ts";
import { findRegeneration } from "../../../experiment/methods/regeneration-marking.ts";
import { Control } from "../../../experiment/replications/control.ts";
import type {
  Frame,
  Outline,
  PausedRun,
  Update,
  Watcher,
} from "../../../experiment/replications/watcher.ts";
import type { Conclusion } from "../../../experiment/results/findings.ts";
import {
  OBSERVATIONS_HEADER,
  ObservationRows,
} from "../../../experiment/results/observation-rows.ts";
import type { Results } from "../../../experiment/results/results.ts";
import { planStudy, runStudy, type Study } from "../../../experiment/run.ts";
import { resumeStudy } from "../../../experiment/storage/checkpoint.ts";
import { ModelError, messageOf, type Problem } from "../../../model/problem.ts";
import type { Model, RunSettings } from "../../../model/types.ts";
import { hostInWorker } from "../../shared/workers/lentWorkers.ts";
import {
  type CheckpointPosition,
  CheckpointWriter,
  checkpointPosition,
  loadCheckpoint,
  loadHistory,
} from "./checkpointStorage.ts";
import { withUpdate } from "./history.ts";

export type RunMessage =
  | { outline: Outline }
  | { frame: Frame }
  | { update: Update }
  | { history: readonly Update[] }
  | { pausedRun: PausedRun }
  | { conclusion: Conclusion }
  | { warning: string };

/** An error loses its fields on the way to the page, so a model's problems are returned as a value. */
export type RunOutcome =
  { results: Results; dump: Blob | undefined } | { problems: readonly Problem[] };

export interface RunRequest {
  readonly given: RunSettings;
  /**
   * `resume` goes on from the model's checkpoint, and `recall` only works out the results of a finished one.
   * A `temporary` run has no settings but those given. Neither of the last two changes the checkpoint.
   */
  readonly kind: "fresh" | "resume" | "recall" | "temporary";
  /** Default: full speed. */
  readonly pace?: number;
}

export interface Preflight {
  /** How far the model's checkpoint has come, if it has one. */
  readonly checkpoint: CheckpointPosition | undefined;
  /** Why the regenerative method cannot be used. */
  readonly noRegeneration: string | undefined;
}

const MOST_DUMP_MEGABYTES = 1000;

/** Compiles the net and directs the simulation workers, so that the page never waits. */
class Coordinator extends Control {
  async preflight(json: string): Promise<Preflight> {
    const model: Model = JSON.parse(json);
    const checkpoint = await checkpointPosition(model);
    try {
      findRegeneration(prepare(model).compiled, 1);
      return { checkpoint, noRegeneration: undefined };
    } catch (error) {
      return { checkpoint, noRegeneration: messageOf(error).split("\n")[0] };
    }
  }

  checkpoint(json: string): Promise<CheckpointPosition | undefined> {
    return checkpointPosition(JSON.parse(json));
  }

  async compare(
    json: string,
    candidates: readonly Candidate[],
    report: (measurement: ProtocolTiming) => void,
    events?: number,
  ): Promise<void> {
    let lastReport: unknown;
    await compareProtocols(
      JSON.parse(json),
      hostInWorker,
      candidates,
      (measurement) => {
        lastReport = report(measurement);
      },
      events,
    );
    await lastReport;
  }

  async run(
    json: string,
    request: RunRequest,
    report: (message: RunMessage) => void,
  ): Promise<RunOutcome> {
    // Calls to `report` travel on a channel of their own; the outcome must not overtake the last.
    let lastReport: unknown;
    const send = (message: RunMessage): void => {
      lastReport = report(message);
    };
    const model: Model = JSON.parse(json);
    this.setPace(request.pace ?? Infinity);
    const isResumed = request.kind === "resume" || request.kind === "recall";
    let history = isResumed ? await loadHistory(model).catch(() => []) : [];
    const writer = new CheckpointWriter();
    send({ history });
    let canCheckpoint = request.kind === "fresh" || request.kind === "resume";
    const dump: Blob[] = [];
    const rows = new ObservationRows();
    let room = MOST_DUMP_MEGABYTES * 2 ** 20;
    const watcher: Watcher = {
      onOutline: (outline) => send({ outline }),
      onFrame: (frame) => send(transfer({ frame }, [frame.tokens.buffer, frame.departures.buffer])),
      onPaused: (pausedRun) => send({ pausedRun }),
      onConclusion: (conclusion) => send({ conclusion }),
      onUpdate(update) {
        history = withUpdate(history, { ...update, tallies: undefined });
        send({ update });
      },
      onObservations(observations) {
        if (room < 0) return;
        room -= dump[dump.push(new Blob([rows.csvOf(observations)])) - 1].size;
        if (room < 0)
          send({
            warning: `Only the first ${MOST_DUMP_MEGABYTES} MB of observations are kept. The command line keeps all.`,
          });
      },
    };
    const checkpoint = async (study: Study): Promise<void> => {
      if (!canCheckpoint) return;
      await writer.save(study, history).catch((error) => {
        canCheckpoint = false;
        send({
          warning: `This run cannot be continued after a reload: its checkpoint was not stored. ${messageOf(error)}`,
        });
      });
    };
    try {
      const results = await runStudy(await studyFor(model, request), hostInWorker, {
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
      await lastReport;
    }
  }
}

async function studyFor(model: Model, { given, kind }: RunRequest): Promise<Study> {
  if (kind === "temporary")
    return planStudy(
      { ...model, elements: model.elements.filter(({ type }) => type !== "experiment") },
      given,
    );
  if (kind === "fresh") return planStudy(model, given);
  const found = await loadCheckpoint(model);
  if (!found) throw new ModelError("The browser has no checkpoint of this net. Start a new run.");
  return resumeStudy(found, "The stored checkpoint", model, given);
}

export type CoordinatorApi = Coordinator;

expose(new Coordinator());
