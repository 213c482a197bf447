import type { Problem } from "../model/problem.ts";
import type { Model } from "../model/types.ts";
import type { XmlElement } from "./xml.ts";

export interface ReadOptions {
  /** The net to read from a file that holds several. Default: the first. */
  readonly page?: string;
}

export interface Imported {
  readonly model: Model;
  /** What was dropped or approximated. */
  readonly problems: Problem[];
  /** The nets of a file that can hold several. */
  readonly pages?: string[];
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
