import type { Subject } from "../compile/tables.ts";
import { MAX_TOKENS } from "../model/flat/types.ts";
import { Limit, MAX_MEGABYTES, MAX_QUEUE_LENGTH } from "./codes.ts";

/** What went wrong, as plain data. The kernel has no names: the text follows those of the subjects. */
export interface FaultReport {
  readonly subjects: readonly Subject[];
  readonly text: string;
}

/** A fault of the model that only shows in a run. */
export class Fault extends Error implements FaultReport {
  override readonly name = "Fault";
  readonly subjects: readonly Subject[];
  readonly text: string;

  constructor(subjects: Subject | readonly Subject[], text: string) {
    super(text);
    this.subjects = [subjects].flat();
    this.text = text;
  }
}

/** A delay was asked of a replay that has none left. */
export class EndOfReplay extends Fault {
  constructor(subject: Subject, length: number) {
    const values = length === 1 ? "the one value" : `all ${length.toLocaleString("en")} values`;
    super(
      subject,
      `has used ${values} of its replay. End the run before that time, or choose the periodic law, which starts over.`,
    );
  }
}

const TOO_FAST = "They arrive faster than they leave.";

function overfull(what: string, advice: string): string {
  return `has more than ${MAX_QUEUE_LENGTH.toLocaleString("en")} ${what}, the memory limit. ${advice}`;
}

export function limitFault(limit: Limit, index: number): Fault {
  switch (limit) {
    case Limit.tokensInSlot: {
      const text = `overflows: it cannot count more than ${MAX_TOKENS.toLocaleString("en")} tokens. Give it a capacity, or take tokens out.`;
      return new Fault({ kind: "slot", index }, text);
    }
    case Limit.clocksOfMode:
      return new Fault({ kind: "mode", index }, overfull("clocks running", "Limit its servers."));
    case Limit.jobsInQueue:
      return new Fault({ kind: "queue", index }, overfull("tokens", TOO_FAST));
    case Limit.tokensInOrderedPlace:
      return new Fault({ kind: "slot", index }, overfull("tokens in line", TOO_FAST));
    case Limit.memory:
      return new Fault([], `needs more than ${MAX_MEGABYTES} MB on one worker, the memory limit.`);
  }
}
