import { ORIGIN } from "../model/geometry/plane.ts";
import type { Model, Point, Transition } from "../model/types.ts";
import { checkSize, ExampleBuilder, link, SHIFTED_DELAY, type Size, via } from "./builder.ts";

const PITCH = 1200;
const BANKS = [1, 2, 3, 4];
const CONTROLLERS = [
  { controller: "A", way: -1, toward: "Up", away: "Down" },
  { controller: "B", way: 1, toward: "Down", away: "Up" },
] as const;
const DESCRIPTION =
  "A ring of processing elements, each with two memory controllers and four banks: a reconstruction of model 2 of Nicol and Roy (1991).";

/**
 * One of Nicol and Roy's elements, with their 26 places and 23 transitions. It takes an item from both
 * ring neighbours, and its two controllers fetch a word each from a bank chosen at random. Both may want
 * the same bank.
 */
function drawElement(builder: ExampleBuilder, top: number, prefix: string): void {
  const at = (x: number, y: number): Point => ({ x, y: y + top });
  const own = (role: string): string => prefix + role;
  const step = (role: string, where: Point, more?: Partial<Transition>): string => {
    builder.transition(own(role), where, SHIFTED_DELAY, more);
    return own(role);
  };
  builder.place(own("idle"), at(0, 0), 1);
  builder.connect([own("idle")], step("start", at(120, 0)));
  for (const bank of BANKS) builder.place(own(`bank${bank}`), at(660, 200 * bank - 500), 1);
  builder.place(own("result"), at(1200, 0));
  builder.output(step("compute", at(1100, 0)), own("result"));
  builder.input(own("result"), step("store", at(1300, 0)));
  builder.output(own("store"), own("idle"), {
    bends: [at(1440, 0), at(1440, 440), at(-80, 440), at(-80, 0)],
  });

  for (const { controller, way, toward } of CONTROLLERS) {
    const [ready, request, word, fetched] = ["ready", "request", "word", "fetched"].map((role) =>
      own(role + controller),
    );
    builder.place(own(`from${toward}`), at(680 + 80 * way, 540 * way), 1);
    builder.place(ready, at(120, 300 * way), 1);
    builder.place(request, at(220, 80 * way));
    builder.input(own(`from${toward}`), own("start"), {
      bends: [at(680 + 80 * way, 460 * way), at(20, 460 * way), at(20, 120 * way)],
    });
    builder.connect([ready], own("start"), [request]);
    builder.place(word, at(840, 200 * way));
    for (const bank of BANKS) {
      const y = 200 * bank - 500 + 50 * way;
      const [pick, wanted, read] = ["pick", "wants", "read"].map(
        (role) => `${role}${controller}${bank}`,
      );
      builder.place(own(wanted), at(480, y));
      builder.input(request, step(pick, at(390, y)), { bends: [at(320, y)] });
      builder.output(own(pick), own(wanted));
      builder.connect([own(wanted), own(`bank${bank}`)], step(read, at(570, y)), [
        own(`bank${bank}`),
      ]);
      builder.output(own(read), word, { bends: [at(750, y)] });
    }
    builder.place(fetched, at(1020, 100 * way));
    builder.connect([word], step(`return${controller}`, at(940, 200 * way)), [fetched]);
    builder.output(own(`return${controller}`), ready, {
      bends: [at(1000, 260 * way), at(1000, 420 * way), at(120, 420 * way)],
    });
    builder.input(fetched, own("compute"));

    const outgoing = own(`to${toward}`);
    builder.place(outgoing, at(1340, 120 * way));
    builder.output(own("store"), outgoing);
    const send = step(`send${toward}`, at(680 - 80 * way, 540 * way), { rotation: 90 });
    builder.input(outgoing, send, { bends: [at(1340, 480 * way), at(680 - 80 * way, 480 * way)] });
  }
}

export function memoryRingArray(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ size: 4, shift: 1, rate: 1 });
  const links = [link("sendUp", "north", "fromDown"), link("sendDown", "south", "fromUp")];
  const ports = links.flatMap(({ transition, place }) => [transition, place]);
  const element = builder.subnet("Element", ports, () => drawElement(builder, 0, ""));
  builder.array("Ring", ORIGIN, element, {
    shape: "torus",
    columns: "1",
    rows: "size",
    links,
    lpPerCell: true,
  });
  return builder.finish("Memory ring", DESCRIPTION);
}

/** With every element drawn on the top sheet. */
export function memoryRing({ size }: Size): Model {
  checkSize(size, 49);
  const builder = new ExampleBuilder();
  builder.parameters({ shift: 1, rate: 1 });
  for (let index = 0; index < size; index++) {
    drawElement(builder, index * PITCH, `n${index + 1}.`);
    for (const { way, toward, away } of CONTROLLERS) {
      const next = (index + way + size) % size;
      // At the ends the ring closes round the outside.
      const [x, outside] = [680 - 80 * way, way < 0 ? 1500 : -140];
      const [from, to] = [(index + way / 2) * PITCH, (next - way / 2) * PITCH];
      const round = via([x, from], [outside, from], [outside, to], [x, to]);
      builder.output(
        `n${index + 1}.send${toward}`,
        `n${next + 1}.from${away}`,
        next === index + way ? {} : round,
      );
    }
    builder.closeLp(`n${index + 1}`);
  }
  return builder.finish(`Memory ring of ${size}`, DESCRIPTION);
}
