import { ORIGIN } from "../model/geometry/plane.ts";
import type { Expr, Model, Point } from "../model/types.ts";
import {
  checkSize,
  ExampleBuilder,
  link,
  SHIFTED_DELAY,
  type Size,
  serpentine,
} from "./builder.ts";

const WIDTH = 400;
const HEIGHT = 360;

const DESCRIPTION =
  "A feed-forward pipeline with one buffer between stages: a reconstruction of model 3 of Nicol and Roy (1991).";

/**
 * One of Nicol and Roy's stages, with their 4 places and 2 transitions. It works when it has an item,
 * and passes it on when the next stage's buffer is free. The first never lacks items, nor the last room.
 */
function drawStage(
  builder: ExampleBuilder,
  at: (x: number, y: number) => Point,
  own: (role: string) => string,
  items: Expr | number,
): void {
  builder.place(own("item"), at(-140, -80), items);
  builder.transition(own("work"), at(-100, 100), SHIFTED_DELAY);
  builder.place(own("done"), at(20, 40));
  builder.transition(own("pass"), at(100, -80), SHIFTED_DELAY);
  builder.place(own("idle"), at(-20, -20), 1);
  builder.place(own("free"), at(140, 100), 1);
  builder.connect([own("item"), own("idle")], own("work"), [own("done")]);
  builder.connect([own("done"), own("free")], own("pass"), [own("idle")]);
}

export function pipelineArray(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ size: 4, shift: 1, rate: 1 });
  const stage = builder.subnet("Stage", ["item", "work", "pass", "free"], () => {
    drawStage(builder, (x, y) => ({ x, y }), String, "index == 0");
    builder.output("work", "item", { terms: [{ count: "index == 0" }] });
    builder.output("pass", "free", { terms: [{ count: "index == size - 1" }] });
  });
  const links = [link("pass", "east", "item"), link("work", "west", "free")];
  builder.array(
    "Stages",
    ORIGIN,
    stage,
    { shape: "line", columns: "size", links, lpPerCell: true },
    true,
  );
  return builder.finish("Pipeline", DESCRIPTION);
}

/** With every stage drawn on the top sheet. */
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
    drawStage(builder, at, own, index === 0 ? 1 : 0);
    const startsRow = index % perRow === 0;
    const endsRow = index % perRow === perRow - 1;
    if (index === 0) builder.output(own("work"), own("item"));
    else {
      const round = startsRow ? { bends: [at(-200, 100), at(-200, 100 - HEIGHT)] } : {};
      builder.output(own("work"), own("free", index - 1), round);
    }
    if (index === size - 1) builder.output(own("pass"), own("free"));
    else
      builder.output(
        own("pass"),
        own("item", index + 1),
        endsRow ? { bends: [at(220, -80), at(220, HEIGHT - 80)] } : {},
      );
    builder.closeLp(`s${index + 1}`);
  }
  return builder.finish(`Pipeline of ${size}`, DESCRIPTION);
}
