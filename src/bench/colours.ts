// Measures unfolding, and a symmetric net's speed against the same net without colours.

import { colouredPhilosophers, polling } from "../examples/coloured.ts";
import { unfoldedModel } from "../formats/unfolded.ts";
import { flatten } from "../model/flatten.ts";
import type { Model } from "../model/types.ts";
import { rated } from "../testing/exact.ts";
import { colourSet, inscribed, modelOf, place } from "../testing/net.ts";
import { eventsPerSecond, printRow, repeat, spread } from "./measure.ts";
import { withValue } from "./nets.ts";
import { node } from "./platform.ts";

function pairs(colours: number, rule: string, guard?: string): Model {
  return modelOf(
    colourSet("C", `circular c{1..${colours}}`, "x", "y", "z"),
    ["A", "B"].map((name) => place(name, 0, { domain: "C", marking: "<All>" })),
    inscribed("t", rated(1), rule, { guard }),
  );
}

const UNFOLDED = {
  "100,000 bindings": pairs(317, "A <x> + <y> -> B <y> + <x++>", "x != y"),
  "1,000,000 bindings": pairs(1000, "A <x> + <y> -> B <y> + <x++>", "x != y"),
  "Refusing 1e9 bindings": pairs(1000, "A <x> + <y> -> B <z>", "x != y && y != z"),
};

/** They take both forks at once, and so never deadlock. */
function politePhilosophers(): Model {
  const model = withValue(colouredPhilosophers(), "n", 200);
  const elements = model.elements.map((each) =>
    each.type === "arc" && each.place === "Forks" && each.transition === "right"
      ? { ...each, transition: "left" }
      : each,
  );
  return { ...model, elements };
}

export async function benchColours(): Promise<void> {
  console.log("\nUnfolding, and symmetric nets against their unfolded models");
  for (const [name, model] of Object.entries(UNFOLDED)) {
    const seconds = await repeat(async () => {
      const start = performance.now();
      flatten(model);
      return (performance.now() - start) / 1000;
    });
    printRow(name, spread(seconds, " s"));
  }
  for (const [name, model, until] of [
    ["200 philosophers", politePhilosophers(), 100_000],
    ["Polling 50 stations", withValue(polling(), "stations", 50), 500_000],
  ] as const) {
    const rateOf = async (each: Model): Promise<number> =>
      eventsPerSecond(await node.run(each, { until, protocol: "serial" }));
    const plain = unfoldedModel(model).model;
    printRow(
      name,
      spread(await repeat(async () => (await rateOf(model)) / (await rateOf(plain))), "x"),
    );
  }
}
