import type { Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import type { XmlElement } from "./xml.ts";

/** The tools whose stochastic PNML is spelt alike and means different things. */
export const TIMING_TOOLS = { prom: "ProM", pm4py: "pm4py" } as const;

export interface ReadOptions {
  /** Default: guessed from the file. */
  readonly timing?: keyof typeof TIMING_TOOLS;
  /** The net to read from a file that holds several. Default: the first that is not empty. */
  readonly page?: string;
  /** The file's own name, which tells the name of its `.def`. */
  readonly fileName?: string;
  /** The other files that a model may need, by name. `MissingFile` is thrown for one that it does. */
  readonly companion?: (name: string) => Uint8Array | undefined;
}

export interface Imported {
  readonly model: Model;
  /** What was dropped or approximated. */
  readonly problems: Problem[];
  /** The nets of a file that can hold several. */
  readonly pages?: string[];
  /** The one of them that this is. */
  readonly page?: string;
  readonly isNative?: boolean;
  /** A file that the net can do without, but that may hold its measures. */
  readonly absent?: string;
  /** Whose meaning its stochastic annotations were given, if it has any. */
  readonly timing?: keyof typeof TIMING_TOOLS;
  /** No transition has a timing in the file. */
  readonly untimed?: boolean;
  /** The file lacks positions, and its nodes stand on a plain grid. */
  readonly needsLayout?: boolean;
}

export interface Format {
  readonly name: string;
  /** Judges by the start of the text, or for XML by the root element. */
  recognises(source: Source): boolean;
  read(source: Source, options: ReadOptions): Imported;
}

export interface Source {
  readonly text: string;
  /** Undefined unless the text is XML. */
  readonly root: XmlElement | undefined;
}
