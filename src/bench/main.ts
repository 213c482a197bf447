import { cpus } from "node:os";
import { benchAnalysis, benchLiterature } from "./analysis.ts";
import { benchCliffs } from "./cliffs.ts";
import { benchColours } from "./colours.ts";
import { benchCoverage } from "./coverage.ts";
import { benchEditor } from "./editor.ts";
import { benchCity, benchLive } from "./live.ts";
import { IS_SHORT, REPEATS } from "./measure.ts";
import { benchMemory, benchMillion } from "./memory.ts";
import { benchPapers, benchProjection } from "./papers.ts";
import { node, type Platform, withChromium } from "./platform.ts";
import { benchNotes, benchPooledEvents, benchPooledSpeed } from "./pooled.ts";
import { benchProtocols } from "./protocols.ts";
import { benchReading } from "./reading.ts";
import { benchAuto, benchClustering, benchOneWorker, benchTwoWorkers } from "./speed.ts";

function onBoth(bench: (platform: Platform) => Promise<void>): () => Promise<void> {
  return async () => {
    await bench(node);
    await withChromium(bench);
  };
}

/** `npm run bench -- NAME...` runs only those named. */
const SUITES = new Map<string, () => Promise<void>>([
  // First, because it reports the peak memory of the process.
  ["analysis", benchAnalysis],
  ["literature", benchLiterature],
  ["serial", onBoth(benchOneWorker)],
  ["cliffs", onBoth(benchCliffs)],
  ["colours", benchColours],
  ["parallel", onBoth(benchTwoWorkers)],
  ["pooled", onBoth(benchPooledSpeed)],
  ["pooled-events", benchPooledEvents],
  ["auto", onBoth(benchAuto)],
  ["clustering", () => benchClustering(node)],
  ["protocols", benchProtocols],
  ["papers", benchPapers],
  ["projection", benchProjection],
  ["million", benchMillion],
  ["memory", benchMemory],
  ["editor", benchEditor],
  ["live", benchLive],
  ["city", benchCity],
  ["reading", benchReading],
  ["notes", benchNotes],
  ["coverage", () => benchCoverage(true)],
  ["methods", () => benchCoverage(false)],
]);

/** In Node alone, in under five minutes. */
async function benchShort(): Promise<void> {
  for (const bench of [benchOneWorker, benchCliffs, benchTwoWorkers, benchAuto]) await bench(node);
  await benchMillion();
}

const asked = process.argv.slice(2).filter((name) => name !== "short");
const unknown = asked.find((name) => !SUITES.has(name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. Choose from ${[...SUITES.keys()].join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus().length} x ${cpus()[0]?.model}. Medians of ${REPEATS}, with the range.`);
if (IS_SHORT && asked.length === 0) await benchShort();
else
  for (const [name, suite] of SUITES) if (asked.length === 0 || asked.includes(name)) await suite();
