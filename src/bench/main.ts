import { cpus } from "node:os";
import { benchAnalysis } from "./analysis.ts";
import { benchCliffs } from "./cliffs.ts";
import { benchCoverage } from "./coverage.ts";
import { benchEditor } from "./editor.ts";
import { benchCity, benchLive } from "./live.ts";
import { REPEATS } from "./measure.ts";
import { benchMemory } from "./memory.ts";
import { benchPapers, benchProjection } from "./papers.ts";
import { node, type Platform, withChromium } from "./platform.ts";
import { benchNotes, benchPooledEvents, benchPooledSpeed } from "./pooled.ts";
import { benchProtocols } from "./protocols.ts";
import { benchReading } from "./reading.ts";
import { benchAuto, benchOneWorker, benchTwoWorkers } from "./speed.ts";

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
  ["serial", onBoth(benchOneWorker)],
  ["cliffs", onBoth(benchCliffs)],
  ["parallel", onBoth(benchTwoWorkers)],
  ["pooled", onBoth(benchPooledSpeed)],
  ["pooled-events", benchPooledEvents],
  ["auto", () => benchAuto(node)],
  ["protocols", benchProtocols],
  ["papers", benchPapers],
  ["projection", benchProjection],
  ["memory", benchMemory],
  ["editor", benchEditor],
  ["live", benchLive],
  ["city", benchCity],
  ["reading", benchReading],
  ["notes", benchNotes],
  ["coverage", () => benchCoverage(true)],
  ["methods", () => benchCoverage(false)],
]);

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !SUITES.has(name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}. Choose from ${[...SUITES.keys()].join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus().length} x ${cpus()[0]?.model}. Medians of ${REPEATS}, with the range.`);
for (const [name, suite] of SUITES) if (asked.length === 0 || asked.includes(name)) await suite();
