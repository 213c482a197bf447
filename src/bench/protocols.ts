import { pn1 } from "../examples/ferscha.ts";
import { deterministicLaw } from "../model/laws/index.ts";
import { type Model, PROTOCOLS } from "../model/types.ts";
import { printRow, spread } from "./measure.ts";
import {
  type BenchNet,
  FMS,
  forEachNet,
  generate,
  ISLANDS,
  LANES,
  MESH_128,
  withValue,
} from "./nets.ts";
import { node } from "./platform.ts";
import { againstSerial, LONGER } from "./speed.ts";

const TIMES = 3;
const COUNTS = ["windows", "nulls", "recoveries", "rollbacks", "antiMessages"] as const;

function withFixedDelays(model: Model): Model {
  const elements = model.elements.map((element, at) =>
    element.type === "transition"
      ? {
          ...element,
          timing: { kind: "three-phase", delay: deterministicLaw(1 + (at % 3)) } as const,
        }
      : element,
  );
  return { ...model, elements };
}

const NETS: readonly BenchNet[] = [
  MESH_128,
  {
    name: "mesh 128, fixed delays",
    until: 40_000,
    build: () => withFixedDelays(generate("mesh", 128)),
  },
  LANES,
  { ...ISLANDS, until: LONGER * ISLANDS.until },
  {
    name: "islands, often left",
    until: ISLANDS.until / 4,
    build: () => withValue(generate("islands", 32, 32), "leaving", 0.5),
  },
  { name: "PN1, partition 1", until: 30_000, build: () => pn1(1) },
  { ...FMS, until: FMS.until / 200 },
];

export async function benchProtocols(): Promise<void> {
  console.log(
    `\nEach protocol on two workers against the serial run, ${node.name} (medians of ${TIMES})`,
  );
  await forEachNet(NETS, async ({ name, until }, model) => {
    console.log(`  ${name}`);
    for (const protocol of PROTOCOLS) {
      if (
        protocol === "auto" ||
        protocol === "serial" ||
        (protocol === "time-step" && !name.includes("fixed"))
      )
        continue;
      const { speedUps, run } = await againstSerial(node, model, { until, protocol }, TIMES);
      const counts = COUNTS.flatMap((key) =>
        run[key] > 0 ? `${run[key].toLocaleString("en")} ${key}` : [],
      );
      printRow(`  ${protocol}`, spread(speedUps, "x"), counts.join(", "));
    }
  });
}
