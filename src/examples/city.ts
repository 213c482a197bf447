import { ORIGIN } from "../model/geometry/plane.ts";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import type { Model, Timing } from "../model/types.ts";
import { ExampleBuilder, link } from "./builder.ts";

const DRIVING: Timing = {
  kind: "three-phase",
  delay: { ...exponentialLaw("rate"), shift: "least" },
  servers: "lanes",
};

function after(delay: string): Timing {
  return { kind: "race", delay: deterministicLaw(delay) };
}

/** Cars come from the west and the north, queue, and leave by whichever street has room. */
function drawCrossing(builder: ExampleBuilder): void {
  builder.place("Queue", { x: 0, y: 0 });
  builder.place("Space", { x: 200, y: 200 }, "capacity");
  for (const [from, to, isUpright] of [
    ["W", "E", false],
    ["N", "S", true],
  ] as const) {
    // The street from the north mirrors that from the west.
    const at = (along: number, aside: number): { x: number; y: number } =>
      isUpright ? { x: aside, y: along } : { x: along, y: aside };
    const turned = isUpright ? { rotation: 90 } : {};
    builder.place(`from${from}`, at(-280, 40), "cars");
    builder.transition(`take${from}`, at(-200, 160), DRIVING, turned);
    builder.transition(`go${to}`, at(400, 40), DRIVING, turned);
    builder.place(`room${to}`, at(480, 160), "lanes");
    builder.connect([`from${from}`, "Space"], `take${from}`, ["Queue"]);
    builder.connect(["Queue", `room${to}`], `go${to}`, ["Space"]);
    builder.inhibitor("Flood", `go${to}`);
  }

  builder.parameters({
    lie: "sin(2 * pi * (column + 0.5) / size + 0.3 * sin(4 * pi * row / size)) * sin(2 * pi * (row + 0.5) / size)",
    wet: "max(1, day * (abs(lie) - 0.72) * 1.5)",
    noon: "day * if(lie > 0, 0.25, 0.75)",
  });
  builder.place("Dry", { x: 520, y: 540 }, 1);
  builder.transition("rise", { x: 400, y: 540 }, after("noon - wet / 2"));
  builder.place("Flood", { x: 400, y: 400 });
  builder.transition("ebb", { x: 520, y: 400 }, after("wet"));
  builder.place("Damp", { x: 640, y: 400 });
  builder.transition("dry", { x: 640, y: 540 }, after("day - noon - wet / 2"));
  builder.connect(["Dry"], "rise", ["Flood"]);
  builder.connect(["Flood"], "ebb", ["Damp"]);
  builder.connect(["Damp"], "dry", ["Dry"]);
}

/** A closed city of one-way streets, in whose low-lying districts the crossings flood once a day. */
export function city(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ size: 32, lanes: 4, cars: 10, capacity: 24, least: 1, rate: 4, day: 2048 });
  const links = [
    link("goE", "east", "fromW"),
    link("takeW", "west", "roomE"),
    link("goS", "south", "fromN"),
    link("takeN", "north", "roomS"),
  ];
  const ports = links.flatMap(({ transition, place }) => [transition, place]);
  const crossing = builder.subnet("Crossing", ports, () => drawCrossing(builder));
  builder.array("City", ORIGIN, crossing, {
    shape: "torus",
    columns: "size",
    links,
    lpPerCell: true,
  });
  builder.experiment({ until: 32_768, warmup: 0 });
  return builder.finish(
    "City traffic",
    "Cars drive east and south through 1,024 crossings. Each day the low districts flood in turn: jams spread upstream, and clear as the water ebbs. Lasso the quarters onto processors, and press Run.",
  );
}
