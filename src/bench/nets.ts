import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GENERATORS } from "../examples/index.ts";
import { levelOf } from "../formats/qpme/settings.ts";
import { readModel } from "../formats/read.ts";
import { parseXml } from "../formats/xml.ts";
import { elementsOf, type Model } from "../model/types.ts";
import { printRow } from "./measure.ts";

/** A net with a run length of about a second. */
export interface BenchNet {
  readonly name: string;
  readonly until: number;
  /** The rate of another tool on it, in Y. */
  readonly peer?: { readonly name: string; readonly rate: number };
  /** Undefined if it is in the corpus and that is not there. */
  build(): Model | undefined;
}

export const CORPUS = process.env.PETRILOOM_CORPUS ?? "../shared/corpus";

/** Without its statistics levels and measures. */
function withDefaultStatistics(model: Model): Model {
  const elements = model.elements.filter(({ type }) => type !== "measure");
  return JSON.parse(
    JSON.stringify({ ...model, elements }, (key, value) => (key === "stats" ? undefined : value)),
  );
}

/** With the levels of a QPME file's first configuration, of which our reader keeps only the highest. */
function withLevelsOfFile(model: Model, path: string): Model {
  const net = parseXml(readFileSync(path, "utf8"));
  const levels = net.all("places", "place").map((place) => levelOf(place, net));
  const levelOfPlace = new Map(elementsOf(model, "place").map(({ id }, at) => [id, levels[at]]));
  const elements = model.elements.map((element) =>
    element.type === "place" ? { ...element, stats: levelOfPlace.get(element.id) } : element,
  );
  return { ...model, elements };
}

function fromCorpus(
  name: string,
  file: string,
  until: number,
  change: (model: Model, path: string) => Model = withDefaultStatistics,
): BenchNet {
  const path = join(CORPUS, file);
  return {
    name,
    until,
    build: () => (existsSync(path) ? change(readModel(readFileSync(path)).model, path) : undefined),
  };
}

export function generate(kind: string, size: number, length?: number): Model {
  const generator = GENERATORS.get(kind);
  if (!generator) throw new Error(`There is no generator ${kind}`);
  return generator({ size, length });
}

function generated(kind: string, size: number, until: number, length?: number): BenchNet {
  const name = `${kind} ${size.toLocaleString("en")}${length ? `x${length}` : ""}`;
  return { name, until, build: () => generate(kind, size, length) };
}

export const FMS = {
  ...fromCorpus("FMS, N=3", "greatspn/FlexibleManufacturingSystem.PNPRO", 6e6),
  peer: { name: "GSPNSIM", rate: 0.4 },
};
/** With the rate of SimQPN, which collects what the file asks for. */
const QPME_NETS = [
  ["ispass03", 1e8, 0.23],
  ["pepsy-bcmp2", 2e9, 0.2],
  ["SPECjms2007Model", 120, 0.09],
] as const;
export const CORPUS_NETS: readonly BenchNet[] = [
  FMS,
  ...QPME_NETS.map(([name, until]) => fromCorpus(name, `qpme/${name}.qpe`, until)),
];
export const AT_OWN_LEVELS: readonly BenchNet[] = QPME_NETS.map(([name, until, rate]) => ({
  ...fromCorpus(`${name}, own levels`, `qpme/${name}.qpe`, until, withLevelsOfFile),
  peer: { name: "SimQPN", rate },
}));
export const CYCLE = {
  ...generated("cycle", 1000, 20_000),
  peer: { name: "GSPNSIM", rate: 0.013 },
};
export const MESH_128 = generated("mesh", 128, 80_000);
export const MESH_1024 = generated("mesh", 1024, 10_000);
export const MESH_10_000 = generated("mesh", 10_000, 700);
export const LANES = generated("lanes", 6, 1e6, 50);
export const ISLANDS = generated("islands", 32, 20_000, 32);

/** Calls back for each net that is there. */
export async function forEachNet(
  nets: readonly BenchNet[],
  measure: (net: BenchNet, model: Model) => Promise<void>,
): Promise<void> {
  for (const net of nets) {
    const model = net.build();
    if (model) await measure(net, model);
    else printRow(net.name, "skipped: set PETRILOOM_CORPUS");
  }
}

export function withValue(model: Model, name: string, value: number): Model {
  const elements = model.elements.map((each) =>
    each.type === "parameter" && each.name === name ? { ...each, value: String(value) } : each,
  );
  return { ...model, elements };
}
