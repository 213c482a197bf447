// Writes the model in an export format, as a link, or unfolded.

import { expose } from "comlink";
import type { Exported } from "../../../formats/export-builder.ts";
import type { Picture } from "../../../formats/figure/marks.ts";
import { pictureOf } from "../../../formats/figure/picture.ts";
import { svgOf } from "../../../formats/figure/svg.ts";
import { packLink } from "../../../formats/share-link.ts";
import { unfoldedModel } from "../../../formats/unfolded.ts";
import { WRITERS, writerFor } from "../../../formats/write.ts";
import { ModelError, type Problem } from "../../../model/problem.ts";
import type { Id } from "../../../model/types.ts";
import { elementsOf } from "../../../model/types.ts";

export interface ExportFormat {
  readonly name: string;
  readonly extension: string;
  readonly summary: string;
}

export interface WriteResult {
  /** Undefined if the model is refused. A PNG is left to the page, which has the fonts. */
  readonly content?: Blob | Picture;
  readonly companion?: Exported["companion"];
  /** A figure, as SVG. */
  readonly preview?: Blob;
  readonly problems: readonly Problem[];
}

export interface UnfoldResult extends Pick<WriteResult, "preview" | "problems"> {
  /** Undefined if the model is refused. */
  readonly unfolded?: {
    readonly json: string;
    readonly places: number;
    readonly transitions: number;
  };
}

const PNG: ExportFormat = {
  name: "PNG",
  extension: ".png",
  summary: "The drawing with its initial marking, as an image on a white ground.",
};
const FIGURES = [".svg", ".tex", ".png"];
/** The page would stall while it showed more. */
const MOST_PREVIEWED = 10_000;

const writer = {
  /** The native file has a command of its own. */
  targets: (): ExportFormat[] =>
    [...WRITERS.slice(1), PNG].map(({ name, extension, summary }) => ({
      name,
      extension,
      summary,
    })),

  write(json: string, extension: string, sheet: Id | undefined): WriteResult {
    try {
      const model = JSON.parse(json);
      const drawn = FIGURES.includes(extension) ? pictureOf(model, sheet) : undefined;
      const preview =
        drawn && drawn.picture.marks.length <= MOST_PREVIEWED
          ? new Blob([svgOf(drawn.picture)], { type: "image/svg+xml" })
          : undefined;
      const file = writerFor(extension)?.write(model, sheet);
      const content = file ? new Blob([file.text]) : drawn?.picture;
      return {
        content,
        companion: file?.companion,
        preview,
        problems: (file ?? drawn)?.problems ?? [],
      };
    } catch (error) {
      if (error instanceof ModelError) return { problems: error.problems };
      throw error;
    }
  },

  unfold(json: string): UnfoldResult {
    try {
      const { model, problems } = unfoldedModel(JSON.parse(json));
      const count = (type: "place" | "transition"): number => elementsOf(model, type).length;
      const isDrawn = model.elements.length <= MOST_PREVIEWED / 2;
      const preview = isDrawn
        ? new Blob([svgOf(pictureOf(model, undefined).picture)], { type: "image/svg+xml" })
        : undefined;
      return {
        unfolded: {
          json: JSON.stringify(model),
          places: count("place"),
          transitions: count("transition"),
        },
        preview,
        problems,
      };
    } catch (error) {
      if (error instanceof ModelError) return { problems: error.problems };
      throw error;
    }
  },

  link: (json: string): Promise<string> => packLink(JSON.parse(json)),
};

export type WriterApi = typeof writer;

expose(writer);
