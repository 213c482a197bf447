import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GENERATORS } from "../examples/index.ts";
import { readModel } from "../formats/read.ts";
import type { Model } from "../model/types.ts";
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

function fromCorpus(name: string, file: string, until: number, rate: number): BenchNet {
  const path = join(CORPUS, file);
  // A file's own statistics levels and measures are left out: the figures are for default statistics.
  const plain = (model: Model): Model =>
    JSON.parse(
      JSON.stringify(
        { ...model, elements: model.elements.filter(({ type }) => type !== "measure") },
        (key, value) => (key === "stats" ? undefined : value),
      ),
    );
  return {
    name,
    until,
    peer: { name: file.endsWith(".qpe") ? "SimQPN" : "GSPNSIM", rate },
    build: () => (existsSync(path) ? plain(readModel(readFileSync(path)).model) : undefined),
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

export const FMS = fromCorpus("FMS, N=3", "greatspn/FlexibleManufacturingSystem.PNPRO", 6e6, 0.45);

export const CORPUS_NETS: readonly BenchNet[] = [
  FMS,
  fromCorpus("ispass03", "qpme/ispass03.qpe", 1e8, 0.3),
  fromCorpus("pepsy-bcmp2", "qpme/pepsy-bcmp2.qpe", 2e9, 0.27),
  fromCorpus("SPECjms2007Model", "qpme/SPECjms2007Model.qpe", 120, 0.115),
];

export const CYCLE = {
  ...generated("cycle", 1000, 20_000),
  peer: { name: "GSPNSIM", rate: 0.017 },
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
