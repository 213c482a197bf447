import type { Model } from "../model/types.ts";
import {
  checkSize,
  ExampleBuilder,
  IMMEDIATE,
  rated,
  type Size,
  serpentine,
  via,
} from "./builder.ts";

const PER_ROW = 4;
const STEP = 140;

/**
 * An exponential GSPN of loosely coupled clusters: rings of `length` servers, which a job leaves for
 * the next ring once in many rounds. No arc has lookahead.
 */
export function islands({ size, length = 8 }: Size): Model {
  checkSize(length, 2);
  checkSize(size, 2 * length + 3);
  const builder = new ExampleBuilder();
  const columns = Math.ceil(Math.sqrt(size));
  const rows = Math.ceil(length / PER_ROW);
  const cornerOf = (island: number): [number, number] => {
    const { row, column } = serpentine(island % size, columns);
    return [column * (PER_ROW + 2) * STEP, row * (rows + 2) * 120];
  };
  builder.parameters({ rate: 1, leaving: 0.01 });
  for (let island = 0; island < size; island++) {
    const [left, top] = cornerOf(island);
    const own = `i${island + 1}.`;
    for (let stop = 0; stop < length; stop++) {
      const { row, column, isBack } = serpentine(stop, PER_ROW);
      const [x, y] = [left + column * STEP + (isBack ? STEP / 2 : 0), top + row * 120];
      builder.place(`${own}q${stop + 1}`, { x, y }, 1);
      builder.transition(
        `${own}s${stop + 1}`,
        { x: x + (isBack ? -STEP : STEP) / 2, y },
        rated("rate"),
      );
      builder.connect([`${own}q${stop + 1}`], `${own}s${stop + 1}`, [
        stop + 1 < length ? `${own}q${stop + 2}` : `${own}fork`,
      ]);
    }
    const bottom = top + (rows - 1) * 120;
    builder.place(`${own}fork`, { x: left - 100, y: bottom });
    builder.transition(`${own}stay`, { x: left - 100, y: top - (rows > 1 ? 0 : 80) }, IMMEDIATE, {
      weight: "1 - leaving",
    });
    builder.transition(`${own}leave`, { x: left - 100, y: bottom + 100 }, IMMEDIATE, {
      weight: "leaving",
      rotation: 90,
    });
    builder.connect([`${own}fork`], `${own}stay`, [`${own}q1`]);
    builder.input(`${own}fork`, `${own}leave`);
    const [[x, y], below] = [cornerOf(island + 1), bottom + 200];
    const gutters = via([left - 100, below], [x - 260, below], [x - 260, y - 100], [x, y - 100]);
    builder.output(`${own}leave`, `i${((island + 1) % size) + 1}.q1`, gutters);
    builder.closeLp(`i${island + 1}`);
  }
  return builder.finish(
    `Islands ${size} x ${length}`,
    "Rings of exponential servers that seldom pass a job on. Only an optimistic protocol can split this net with profit.",
  );
}
