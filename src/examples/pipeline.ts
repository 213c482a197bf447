import type { Model, Point } from "../model/types.ts";
import {
  ABOVE,
  checkSize,
  ExampleBuilder,
  SHIFTED_DELAY,
  type Size,
  serpentine,
} from "./builder.ts";

const WIDTH = 400;
const HEIGHT = 360;

/**
 * A reconstruction of Nicol and Roy's model 3, with their 4 places and 2 transitions per LP. A stage
 * works when it has an item, and passes it on when the next stage's buffer is free. The first never
 * lacks items, nor the last room.
 */
export function pipeline({ size }: Size): Model {
  checkSize(size, 6);
  const perRow = size <= 4 ? size : Math.ceil(Math.sqrt(size));
  const builder = new ExampleBuilder();
  builder.parameters({ shift: 1, rate: 1 });

  for (let index = 0; index < size; index++) {
    const { row, column, isBack } = serpentine(index, perRow);
    const at = (x: number, y: number): Point => ({
      x: column * WIDTH + (isBack ? -x : x),
      y: row * HEIGHT + y,
    });
    const own = (role: string, of = index): string => `s${of + 1}.${role}`;
    builder.place(own("item"), at(-140, 0), index === 0 ? 1 : 0, { label: ABOVE });
    builder.transition(own("work"), at(-50, 0), SHIFTED_DELAY);
    builder.place(own("done"), at(40, 0));
    builder.transition(own("pass"), at(130, 0), SHIFTED_DELAY, {
      label: { x: isBack ? -14 : 14, y: -32 },
    });
    builder.place(own("idle"), at(40, -80), 1, { label: ABOVE });
    builder.place(own("free"), at(130, 100), 1);
    builder.connect([own("item"), own("idle")], own("work"), [own("done")]);
    builder.connect([own("done"), own("free")], own("pass"), [own("idle")]);

    const startsRow = index % perRow === 0;
    const endsRow = index % perRow === perRow - 1;
    if (index === 0) builder.output(own("work"), own("item"));
    else {
      const bends = startsRow
        ? [at(-110, 60), at(-220, 60), at(-220, 100 - HEIGHT)]
        : [at(-130, 100)];
      builder.output(own("work"), own("free", index - 1), { bends });
    }
    if (index === size - 1) builder.output(own("pass"), own("free"));
    else
      builder.output(
        own("pass"),
        own("item", index + 1),
        endsRow ? { bends: [at(200, 0), at(200, HEIGHT)] } : {},
      );
    builder.closeLp(`s${index + 1}`);
  }
  return builder.finish(
    `Pipeline of ${size}`,
    "A feed-forward pipeline with one buffer between stages: a reconstruction of model 3 of Nicol and Roy (1991).",
  );
}
