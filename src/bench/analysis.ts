import { ring, solved } from "../testing/exact.ts";
import { median, printRow, repeat, spread } from "./measure.ts";

/** Ten unequal servers in a ring: 10 jobs give 92,378 markings, and 15 give 1,307,504. */
const RATES = [1, 1.9, 1.3, 1.6, 1.1, 2, 1.4, 1.7, 1.2, 1.5];
const [FEW_JOBS, MANY_JOBS] = [10, 15];
const TIMES = 3;

export async function benchAnalysis(): Promise<void> {
  console.log(`\nExact solution of a closed ring of ${RATES.length} queues (medians of ${TIMES})`);
  const medians: number[] = [];
  for (const jobs of [FEW_JOBS, MANY_JOBS]) {
    const { model, throughput } = ring(RATES, jobs);
    const solutions = await repeat(async () => solved(model), TIMES);
    const [{ states, transitions, relativeError }] = solutions;
    const each = solutions.map(({ run }) => (1e6 * run.seconds) / states.tangible);
    medians.push(median(each));
    printRow(
      `${states.tangible.toLocaleString("en")} markings`,
      spread(each, " µs each", 1),
      `error ${Math.abs(transitions[0].throughput.mean / throughput - 1).toExponential(0)}, bound ${relativeError.toExponential(0)}`,
    );
  }
  printRow("Time per marking, large to small", `${(medians[1] / medians[0]).toFixed(2)}x`);
  printRow("Peak memory of the process", `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
}
