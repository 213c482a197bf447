import { exponentialLaw } from "../model/laws/index.ts";
import type { Model, Point } from "../model/types.ts";
import { checkSize, ExampleBuilder, type Size, serpentine } from "./builder.ts";

const WIDTH = 180;
const HEIGHT = 160;

/** A closed ring of single-server exponential transitions with a token before each. One LP per row. */
export function cycle({ size }: Size): Model {
  checkSize(size, 2);
  const perRow = Math.ceil(Math.sqrt(size));
  const builder = new ExampleBuilder();
  builder.parameters({ rate: 1 });
  for (let index = 0; index < size; index++) {
    const { row, column, isBack } = serpentine(index, perRow);
    const at = (x: number, y = 0): Point => ({
      x: column * WIDTH + (isBack ? -x : x),
      y: row * HEIGHT + y,
    });
    const [place, transition] = [`p${index + 1}`, `t${index + 1}`];
    const [endsRow, isLast] = [index % perRow === perRow - 1, index === size - 1];
    builder.place(place, at(-45), 1);
    builder.transition(transition, at(45), { kind: "race", delay: exponentialLaw("rate") });
    builder.input(place, transition);
    const home = [at(100), at(100, 90), { x: -140, y: row * HEIGHT + 90 }, { x: -140, y: 0 }];
    const bends = isLast ? home : endsRow && [at(100), at(100, HEIGHT)];
    builder.output(transition, `p${((index + 1) % size) + 1}`, bends ? { bends } : {});
    if (endsRow || isLast) builder.closeLp(`row ${row + 1}`);
  }
  return builder.finish(
    `Cycle of ${size}`,
    "A closed ring of single-server exponential transitions.",
  );
}
