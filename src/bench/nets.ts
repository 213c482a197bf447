import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { GENERATORS } from "../examples/index.ts";
import { readModel } from "../formats/read.ts";
import type { Model } from "../model/types.ts";

/** A net with a run length of a second or two. */
export interface BenchNet {
  readonly name: string;
  readonly until: number;
  /** Undefined if it is in the corpus and that is not there. */
  build(): Model | undefined;
}

const CORPUS = process.env.PETRILOOM_CORPUS ?? "../shared/corpus";

function fromCorpus(name: string, file: string, until: number): BenchNet {
  const path = join(CORPUS, file);
  return {
    name,
    until,
    build: () => (existsSync(path) ? readModel(readFileSync(path)).model : undefined),
  };
}

export function generated(kind: string, size: number, until: number, length?: number): BenchNet {
  const name = `${kind} ${size.toLocaleString("en")}${length ? `x${length}` : ""}`;
  return { name, until, build: () => GENERATORS.get(kind)?.({ size, length }) };
}

export const CORPUS_NETS: readonly BenchNet[] = [
  fromCorpus("FMS, N=3", "greatspn/FlexibleManufacturingSystem.PNPRO", 5e6),
  fromCorpus("ispass03", "qpme/ispass03.qpe", 1.5e8),
  fromCorpus("pepsy-bcmp2", "qpme/pepsy-bcmp2.qpe", 1.5e9),
  fromCorpus("SPECjms2007Model", "qpme/SPECjms2007Model.qpe", 120),
];
