import type { Model, Point } from "../model/types.ts";
import { ABOVE, checkSize, ExampleBuilder, SHIFTED_DELAY, type Size } from "./builder.ts";

const PITCH = 960;
const BANKS = [1, 2, 3, 4];

/**
 * A reconstruction of Nicol and Roy's model 2, with their 26 places and 23 transitions per LP. An
 * element takes an item from both ring neighbours, and its two controllers fetch a word each from a
 * bank chosen at random. Both may want the same bank.
 */
export function memoryRing({ size }: Size): Model {
  checkSize(size, 49);
  const builder = new ExampleBuilder();
  builder.parameters({ shift: 1, rate: 1 });

  for (let index = 0; index < size; index++) {
    const at = (x: number, y: number): Point => ({ x, y: y + index * PITCH });
    const own = (role: string, of = index): string => `n${((of + size) % size) + 1}.${role}`;
    const step = (role: string, where: Point): string => {
      builder.transition(own(role), where, SHIFTED_DELAY);
      return own(role);
    };
    builder.place(own("idle"), at(0, 0), 1);
    builder.connect([own("idle")], step("start", at(120, 0)));
    for (const bank of BANKS) builder.place(own(`bank${bank}`), at(640, 200 * bank - 500), 1);
    builder.place(own("result"), at(1180, 0));
    builder.output(step("compute", at(1080, 0)), own("result"));
    builder.input(own("result"), step("store", at(1280, 0)));
    builder.output(own("store"), own("idle"), {
      bends: [at(1420, 0), at(1420, 420), at(-80, 420), at(-80, 0)],
    });

    for (const [controller, way, toward, away] of [
      ["A", -1, "Up", "Down"],
      ["B", 1, "Down", "Up"],
    ] as const) {
      const [ready, request, word, fetched] = ["ready", "request", "word", "fetched"].map((role) =>
        own(role + controller),
      );
      builder.place(own(`from${toward}`), at(20, 120 * way), 1);
      builder.place(ready, at(120, 300 * way), 1, { label: { x: 56, y: 0 } });
      builder.place(request, at(220, 80 * way));
      builder.connect([own(`from${toward}`), ready], own("start"), [request]);
      builder.place(word, at(800, 200 * way));
      for (const bank of BANKS) {
        const y = 200 * bank - 500 + 45 * way;
        const wanted = own(`wants${controller}${bank}`);
        builder.place(wanted, at(450, y));
        builder.connect([request], step(`pick${controller}${bank}`, at(360, y)), [wanted]);
        builder.connect(
          [wanted, own(`bank${bank}`)],
          step(`read${controller}${bank}`, at(550, y)),
          [own(`bank${bank}`)],
        );
        builder.output(own(`read${controller}${bank}`), word, { bends: [at(700, y)] });
      }
      builder.place(fetched, at(1000, 100 * way), 0, way < 0 ? { label: ABOVE } : {});
      builder.connect([word], step(`return${controller}`, at(900, 200 * way)), [fetched]);
      builder.output(own(`return${controller}`), ready, {
        bends: [at(960, 260 * way), at(960, 400 * way), at(120, 400 * way)],
      });
      builder.input(fetched, own("compute"));

      const outgoing = own(`to${toward}`);
      builder.place(outgoing, at(1340, 120 * way));
      builder.output(own("store"), outgoing);
      builder.transition(own(`send${toward}`), at(1340, 240 * way), SHIFTED_DELAY, {
        rotation: 90,
        label: { x: -64, y: 0 },
      });
      builder.input(outgoing, own(`send${toward}`));
      // To the neighbour through the gutter between the LPs, or round the outside at the ends.
      const next = (index + way + size) % size;
      const gutter = at(1340, 470 * way);
      const arrival = next * PITCH - 120 * way;
      const x = next === index + way ? -120 : -160 + 10 * way;
      const bends = [gutter, { x, y: gutter.y }, { x, y: arrival }];
      builder.output(own(`send${toward}`), own(`from${away}`, next), { bends });
    }
    builder.closeLp(`n${index + 1}`);
  }
  return builder.finish(
    `Memory ring of ${size}`,
    "A ring of processing elements, each with two memory controllers and four banks: a reconstruction of model 2 of Nicol and Roy (1991).",
  );
}
