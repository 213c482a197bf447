import type { TimeSpent } from "../../../parallel/protocol.ts";

interface Activity {
  readonly name: string;
  readonly meaning: string;
  /** A variable of the theme. None is a processor's colour. */
  readonly colour: string;
  of(spent: Readonly<TimeSpent>): number;
}

/** The four that Nicol and Roy (1991, section 5) measure. A serial run would do the first two as well. */
export const ACTIVITIES: readonly Activity[] = [
  {
    name: "executing",
    meaning: "Executing events",
    colour: "--accent",
    of: ({ working }) => working,
  },
  {
    name: "receiving",
    meaning: "Turning messages into events",
    colour: "--ink",
    of: ({ receiving }) => receiving,
  },
  {
    name: "sending",
    meaning: "Sending messages",
    colour: "--warning",
    of: ({ messaging, receiving }) => messaging - receiving,
  },
  {
    name: "synchronising",
    meaning: "Working out bounds, and waiting for the others",
    colour: "--border-strong",
    of: ({ waiting }) => waiting,
  },
];
