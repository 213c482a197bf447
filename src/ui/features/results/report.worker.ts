// Writes what a report holds of the model itself.

import { expose } from "comlink";
import { pictureOf } from "../../../formats/figure/picture.ts";
import { svgOf } from "../../../formats/figure/svg.ts";
import { writeNative } from "../../../formats/native/write.ts";
import type { Model } from "../../../model/types.ts";

/** A larger drawing would say nothing at the size of a page. */
const MOST_MARKS = 20_000;

const writer = {
  write(model: Model): { drawing: string | undefined; file: string } {
    const { picture } = pictureOf(model, undefined);
    return {
      drawing: picture.marks.length <= MOST_MARKS ? svgOf(picture) : undefined,
      file: writeNative(model),
    };
  },
};

export type ReportWriterApi = typeof writer;

expose(writer);
