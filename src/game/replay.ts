import { nodeAt } from "../compile/couplings.ts";
import { ModelError } from "../model/problem.ts";
import type { Game } from "./game.ts";
import { eventsIn, type TracedEvent } from "./trace-file.ts";

/** A spreadsheet keeps about nine digits of a time. */
const ROUNDING = 1e-8;

function titleOf(name: string, detail: string): string {
  return detail ? `${name} (${detail})` : name;
}

/**
 * Plays a trace on a game that is at its start, and throws a `ModelError` where the net cannot follow it.
 * An untimed one is forced firing by firing. A timed one comes again from the seed and its forced firings.
 */
export function replay(game: Game, text: string): void {
  const { net } = game.decoder.compiled;
  const modes = new Map(
    game.decoder.modes.map(({ node, detail }, mode) => [
      titleOf(nodeAt(net, node).name, detail),
      mode,
    ]),
  );
  const happened = new Map<string, number>();
  game.stepper.onEntry = ({ subject, time }) =>
    happened.set(titleOf(nodeAt(net, subject.node).name, subject.detail), time);

  function follow({ event, time, name, detail, isForced }: TracedEvent): void {
    const title = titleOf(name, detail);
    if (time !== undefined && event > game.event + 1)
      throw new ModelError(
        `Events ${game.event + 1} to ${event - 1} are missing. A timed trace must start at event 1.`,
      );
    const isNew = time === undefined || event > game.event;
    if (isNew) happened.clear();
    if (isNew && (isForced || time === undefined)) {
      const mode = modes.get(title);
      if (mode === undefined) throw new ModelError(`The net has no transition ${title}.`);
      if (time !== undefined && time > game.clock) game.advance({ time, event });
      game.force(mode);
    } else if (isNew) game.advance({ event });
    if (
      time === undefined ||
      Math.abs((happened.get(title) ?? Number.NaN) - time) <= ROUNDING * time
    )
      return;
    throw new ModelError(
      `It has ${title} at ${time}, where this game has ${[...happened.keys()].join(", ") || "nothing"}. It is of another net or seed, or of a paused run.`,
    );
  }

  try {
    for (const traced of eventsIn(text)) {
      try {
        if (traced.tokens === undefined) follow(traced);
      } catch (error) {
        throw error instanceof ModelError
          ? new ModelError(`Line ${traced.line} of the trace cannot be played. ${error.message}`)
          : error;
      }
    }
  } finally {
    game.stepper.onEntry = undefined;
  }
}
