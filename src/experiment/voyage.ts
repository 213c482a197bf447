import { workersOf } from "../parallel/protocol.ts";

import type { Lab } from "./lab.ts";
import type { Point } from "./point.ts";
import type { Errand, SavedRun, Trip } from "./simulator.ts";
import { Team } from "./team.ts";

/** Workers hand back control this often, which bounds the wait for a pause or stop. */
export const SLICE_MILLISECONDS = 40;

/** One replication of one point on its workers, with what the watcher is shown of it. */
export class Voyage {
  readonly team: Team;
  /** Tells it from the experiment's other runs. */
  readonly key: string;

  constructor(
    readonly lab: Lab,
    readonly point: Point,
    readonly replication: number,
  ) {
    this.team = new Team(lab.pool, point, lab.overhead);
    this.key = runKey(point, replication);
    lab.paceFor(point.compiled.tables.initial.length, workersOf(this.team.plan));
  }

  async load(saved?: SavedRun): Promise<void> {
    await this.team.load({ seed: this.point.settings.seed, replication: this.replication }, saved);
  }

  async advance(
    errand: Omit<Errand, "milliseconds">,
    milliseconds = SLICE_MILLISECONDS,
  ): Promise<Trip> {
    const { lab, point, team } = this;
    const { watcher } = lab;
    lab.shown ??= this;
    const isShown = lab.shown === this && watcher.onFrame !== undefined && point.index === 0;
    const trip = await lab.timed(() => team.advance({ ...errand, milliseconds }));
    if (isShown && (lab.frames.isDue || trip.arrived || lab.control.state !== "running")) {
      const time = trip.standing.clock;
      await lab.frames.run(async () => watcher.onFrame?.({ time, tokens: await team.tokens() }));
    }
    if (trip.dumped.length > 0) {
      const { replication } = this;
      await watcher.onObservations?.({
        point: point.index,
        replication,
        rows: point.survey.rows,
        numbers: trip.dumped,
      });
    }
    return trip;
  }

  end(): void {
    if (this.lab.shown === this) this.lab.shown = undefined;
    this.team.disband();
  }
}

export function runKey(point: Point, replication: number): string {
  return `${point.index}/${replication}`;
}
