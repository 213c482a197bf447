import type { Model, Point } from "../model/types.ts";
import { ABOVE, checkSize, ExampleBuilder, SHIFTED_DELAY, type Size } from "./builder.ts";

const PITCH = 720;
/** Clockwise, so that each is the one before turned by a right angle, and opposites are two apart. */
const SIDES = [
  { name: "E", dx: 1, dy: 0 },
  { name: "S", dx: 0, dy: 1 },
  { name: "W", dx: -1, dy: 0 },
  { name: "N", dx: 0, dy: -1 },
] as const;

/**
 * A reconstruction of Nicol and Roy's model 1, with their 17 places and 9 transitions per LP. Each
 * element of a torus waits for its four neighbours, computes, and sends its result to each as soon
 * as that one has taken the last.
 */
export function mesh({ size }: Size, processorOf?: (index: number) => number): Model {
  checkSize(size, 26);
  let rows = Math.floor(Math.sqrt(size));
  while (size % rows !== 0) rows--;
  const columns = size / rows;
  const builder = new ExampleBuilder();
  builder.parameters({ shift: 1, rate: 1 });

  for (let index = 0; index < size; index++) {
    const [row, column] = [Math.floor(index / columns), index % columns];
    const centre = { x: column * PITCH, y: row * PITCH };
    const own = `n${index + 1}.`;
    builder.transition(`${own}compute`, centre, SHIFTED_DELAY, { label: { x: 0, y: 60 } });
    builder.place(`${own}idle`, { x: centre.x - 120, y: centre.y - 120 }, 1, { label: ABOVE });
    builder.connect([`${own}idle`], `${own}compute`, [`${own}idle`]);

    SIDES.forEach(({ name, dx, dy }, side) => {
      /** `out` is towards this side, and `aside` to the right of that. */
      const at = (out: number, aside: number): Point => ({
        x: centre.x + out * dx - aside * dy,
        y: centre.y + out * dy + aside * dx,
      });
      const [inbox, receive, got, result, free, send] = [
        "in",
        "receive",
        "got",
        "result",
        "free",
        "send",
      ].map((role) => own + role + name);
      const turned = dy === 0 ? {} : { rotation: 90 };
      builder.place(inbox, at(300, 60));
      builder.transition(receive, at(220, 60), SHIFTED_DELAY, turned);
      builder.place(got, at(140, 60));
      builder.place(result, at(140, -60), 1);
      builder.transition(send, at(220, -60), SHIFTED_DELAY, turned);
      builder.place(free, at(280, -140), 1);
      builder.connect([inbox], receive, [got]);
      builder.connect([got], `${own}compute`, [result]);
      builder.connect([result, free], send);

      const [toRow, toColumn] = [(row + dy + rows) % rows, (column + dx + columns) % columns];
      const theirs = (role: string): string =>
        `n${toRow * columns + toColumn + 1}.${role}${SIDES[(side + 2) % 4].name}`;
      const wraps = toRow !== row + dy || toColumn !== column + dx;
      const span = (dy === 0 ? columns : rows) * PITCH;
      /** Out of the mesh, back along the gutter between the LPs, and in from the far side. */
      const round = (from: number, gutter: number, to: number, turn: number): Point[] => [
        at(turn, from),
        at(turn, gutter),
        at(PITCH - turn - span, gutter),
        at(PITCH - turn - span, to),
      ];
      builder.output(send, theirs("in"), wraps ? { bends: round(-60, -352, -60, 350) } : {});
      const back = [at(260, 140), ...(wraps ? round(140, 344, 140, 340) : [])];
      builder.output(receive, theirs("free"), { bends: back });
    });
    builder.closeLp(`n${index + 1}`, processorOf?.(index));
  }
  return builder.finish(
    `Mesh of ${size}`,
    `A ${rows} by ${columns} torus of processing elements that exchange results with their neighbours: a reconstruction of model 1 of Nicol and Roy (1991).`,
  );
}
