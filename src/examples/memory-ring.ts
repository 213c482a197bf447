import type { Model, Point } from "../model/types.ts";
import { ABOVE, checkSize, SHIFTED_DELAY, type Size, Sketch } from "./sketch.ts";

const PITCH = 960;
const BANKS = [1, 2, 3, 4];

/**
 * A reconstruction of Nicol and Roy's model 2, with their 26 places and 23 transitions per LP. An
 * element takes an item from both ring neighbours, and its two controllers fetch a word each from a
 * bank chosen at random. Both may want the same bank.
 */
export function memoryRing({ size }: Size): Model {
  checkSize(size, 49);
  const sketch = new Sketch();
  sketch.parameters({ shift: 1, rate: 1 });

  for (let index = 0; index < size; index++) {
    const at = (x: number, y: number): Point => ({ x, y: y + index * PITCH });
    const own = (role: string, of = index): string => `n${((of + size) % size) + 1}.${role}`;
    const step = (role: string, where: Point): string => {
      sketch.transition(own(role), where, SHIFTED_DELAY);
      return own(role);
    };
    sketch.place(own("idle"), at(0, 0), 1);
    sketch.connect([own("idle")], step("start", at(120, 0)));
    for (const bank of BANKS) sketch.place(own(`bank${bank}`), at(640, 200 * bank - 500), 1);
    sketch.place(own("result"), at(1180, 0));
    sketch.output(step("compute", at(1080, 0)), own("result"));
    sketch.input(own("result"), step("store", at(1280, 0)));
    sketch.output(own("store"), own("idle"), {
      bends: [at(1420, 0), at(1420, 420), at(-80, 420), at(-80, 0)],
    });

    for (const [controller, way, toward, away] of [
      ["A", -1, "Up", "Down"],
      ["B", 1, "Down", "Up"],
    ] as const) {
      const [ready, request, word, fetched] = ["ready", "request", "word", "fetched"].map((role) =>
        own(role + controller),
      );
      sketch.place(own(`from${toward}`), at(20, 120 * way), 1);
      sketch.place(ready, at(120, 300 * way), 1, { label: { x: 56, y: 0 } });
      sketch.place(request, at(220, 80 * way));
      sketch.connect([own(`from${toward}`), ready], own("start"), [request]);
      sketch.place(word, at(800, 200 * way));
      for (const bank of BANKS) {
        const y = 200 * bank - 500 + 45 * way;
        const wanted = own(`wants${controller}${bank}`);
        sketch.place(wanted, at(450, y));
        sketch.connect([request], step(`pick${controller}${bank}`, at(360, y)), [wanted]);
        sketch.connect([wanted, own(`bank${bank}`)], step(`read${controller}${bank}`, at(550, y)), [
          own(`bank${bank}`),
        ]);
        sketch.output(own(`read${controller}${bank}`), word, { bends: [at(700, y)] });
      }
      sketch.place(fetched, at(1000, 100 * way), 0, way < 0 ? { label: ABOVE } : {});
      sketch.connect([word], step(`return${controller}`, at(900, 200 * way)), [fetched]);
      sketch.output(own(`return${controller}`), ready, {
        bends: [at(960, 260 * way), at(960, 400 * way), at(120, 400 * way)],
      });
      sketch.input(fetched, own("compute"));

      const outgoing = own(`to${toward}`);
      sketch.place(outgoing, at(1340, 120 * way));
      sketch.output(own("store"), outgoing);
      sketch.transition(own(`send${toward}`), at(1340, 240 * way), SHIFTED_DELAY, {
        rotation: 90,
        label: { x: -64, y: 0 },
      });
      sketch.input(outgoing, own(`send${toward}`));
      // To the neighbour through the gutter between the LPs, or round the outside at the ends.
      const next = (index + way + size) % size;
      const gutter = at(1340, 470 * way);
      const arrival = next * PITCH - 120 * way;
      const x = next === index + way ? -120 : -160 + 10 * way;
      const bends = [gutter, { x, y: gutter.y }, { x, y: arrival }];
      sketch.output(own(`send${toward}`), own(`from${away}`, next), { bends });
    }
    sketch.closeLp(`n${index + 1}`);
  }
  return sketch.finish(
    `Memory ring of ${size}`,
    "A ring of processing elements, each with two memory controllers and four banks: a reconstruction of model 2 of Nicol and Roy (1991).",
  );
}
