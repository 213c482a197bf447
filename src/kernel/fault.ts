import type { Subject } from "../compile/tables.ts";

/** The most tokens in one queue or ordered place, and the most clocks of one transition. */
export const MAX_LINE = 4_000_000;
/** The most pending events and waiting tokens on one worker. */
export const MAX_EVENTS = 2 ** 24;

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

export function overfull(subject: Subject, what: string, advice: string): Fault {
  const limit = MAX_LINE.toLocaleString("en");
  return new Fault(subject, `has more than ${limit} ${what}, the memory limit. ${advice}`);
}
