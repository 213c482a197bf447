import { ORIGIN } from "../model/geometry/plane.ts";
import type { Arc, Model, Point } from "../model/types.ts";
import { checkSize, ExampleBuilder, link, SHIFTED_DELAY, type Size } from "./builder.ts";

const PITCH = 720;
/** Clockwise, so that each is the one before turned by a right angle, and opposites are two apart. */
const SIDES = [
  { name: "E", toward: "east", dx: 1, dy: 0 },
  { name: "S", toward: "south", dx: 0, dy: 1 },
  { name: "W", toward: "west", dx: -1, dy: 0 },
  { name: "N", toward: "north", dx: 0, dy: -1 },
] as const;

const SOURCE = "a reconstruction of model 1 of Nicol and Roy (1991)";

/** `out` is towards a side, and `aside` to the right of that. */
function beside(
  centre: Point,
  { dx, dy }: (typeof SIDES)[number],
  out: number,
  aside: number,
): Point {
  return { x: centre.x + out * dx - aside * dy, y: centre.y + out * dy + aside * dx };
}

function opposite(side: number): string {
  return SIDES[(side + 2) % 4].name;
}

/**
 * One of Nicol and Roy's elements, with their 17 places and 9 transitions. It waits for its four
 * neighbours, computes, and sends its result to each as soon as that one has taken the last.
 */
function drawElement(builder: ExampleBuilder, centre: Point, own: string): void {
  builder.transition(`${own}compute`, centre, SHIFTED_DELAY, { label: { x: 130, y: 108 } });
  builder.place(`${own}idle`, { x: centre.x - 120, y: centre.y - 120 }, 1);
  builder.connect([`${own}idle`], `${own}compute`, [`${own}idle`]);
  for (const side of SIDES) {
    const at = (out: number, aside: number): Point => beside(centre, side, out, aside);
    const [inbox, receive, got, result, free, send] = [
      "in",
      "receive",
      "got",
      "result",
      "free",
      "send",
    ].map((role) => own + role + side.name);
    const turned = side.dy === 0 ? {} : { rotation: 90 };
    builder.place(inbox, at(300, 60));
    builder.transition(receive, at(220, 140), SHIFTED_DELAY, turned);
    builder.place(got, at(140, 60));
    builder.place(result, at(140, -60), 1);
    builder.transition(send, at(220, -60), SHIFTED_DELAY, turned);
    builder.place(free, at(300, -140), 1);
    builder.connect([inbox], receive, [got]);
    builder.connect([got], `${own}compute`, [result]);
    builder.connect([result, free], send);
  }
}

/** A square torus of elements, as an array. */
export function meshArray(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ size: 4, shift: 1, rate: 1 });
  const links = SIDES.flatMap(({ name, toward }, side) => [
    link(`send${name}`, toward, `in${opposite(side)}`),
    link(`receive${name}`, toward, `free${opposite(side)}`),
  ]);
  const ports = links.flatMap(({ transition, place }) => [transition, place]);
  const element = builder.subnet("Element", ports, () => drawElement(builder, ORIGIN, ""));
  builder.array(
    "Mesh",
    ORIGIN,
    element,
    { shape: "torus", columns: "size", links, lpPerCell: true },
    true,
  );
  builder.experiment({ workers: 2, protocol: "window" });
  return builder.finish(
    "Mesh",
    `A torus of processing elements that exchange results with their neighbours: ${SOURCE}. Two workers begin to pay at a size of about 12.`,
  );
}

/** Any number of elements, each drawn on the top sheet. */
export function mesh({ size }: Size): Model {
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
    drawElement(builder, centre, own);
    SIDES.forEach((side, at) => {
      const { name, dx, dy } = side;
      const [toRow, toColumn] = [(row + dy + rows) % rows, (column + dx + columns) % columns];
      const theirs = (role: string): string =>
        `n${toRow * columns + toColumn + 1}.${role}${opposite(at)}`;
      const wraps = toRow !== row + dy || toColumn !== column + dx;
      const span = (dy === 0 ? columns : rows) * PITCH;
      /** Out of the mesh, back along the gutter between the LPs, and in from the far side. */
      const round = (aside: number, gutter: number, turn: number): Partial<Arc> => {
        const far = PITCH - turn - span;
        const corners = [
          [turn, aside],
          [turn, gutter],
          [far, gutter],
          [far, aside],
        ];
        return wraps ? { bends: corners.map(([out, by]) => beside(centre, side, out, by)) } : {};
      };
      builder.output(`${own}send${name}`, theirs("in"), round(-60, -352, 350));
      builder.output(`${own}receive${name}`, theirs("free"), round(140, 344, 340));
    });
    builder.closeLp(`n${index + 1}`);
  }
  return builder.finish(
    `Mesh of ${size}`,
    `A ${rows} by ${columns} torus of processing elements that exchange results with their neighbours: ${SOURCE}.`,
  );
}
