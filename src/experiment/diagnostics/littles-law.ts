// Checks the mean of each probe against Little's law, from the run's own populations and throughputs.

import type { CompiledNet } from "../../compile/compile.ts";
import {
  type FlatMode,
  type FlatNet,
  type FlatProbe,
  type Named,
  NONE,
} from "../../model/flat/types.ts";
import { lawNamed } from "../../model/laws/index.ts";
import type { Binding, Cell } from "../../model/probes/flow-graph.ts";
import { type MainLine, mainLineOf } from "../../model/probes/main-line.ts";
import { routeOf } from "../../model/probes/route.ts";
import type { Estimates } from "../../stats/estimates.ts";
import { formatNumber } from "../../stats/format.ts";
import type { Column, ResultLayout, Row } from "../results/layout.ts";

export interface ProbeDoubt {
  readonly text: string;
  /** The probe's rows, whose intervals are to be withheld. */
  readonly rows: number[];
}

/**
 * The two means come from the same jobs, so on a sound run they differ only by the jobs that are under
 * way at its ends. That is far less than their intervals, which are widened by this factor even so.
 */
const WIDENING = 1.5;
/** And the means must differ by this part, whatever the intervals. */
const TOLERANCE = 0.05;

/** What a quantity that is not negative can be, given its interval. */
interface Range {
  readonly low: number;
  readonly mean: number;
  readonly high: number;
}

const UNKNOWN: Range = { low: 0, mean: 0, high: Infinity };

function sum(ranges: readonly Range[]): Range {
  const total = (key: keyof Range): number => ranges.reduce((all, range) => all + range[key], 0);
  return { low: total("low"), mean: total("mean"), high: total("high") };
}

function product(a: Range, b: Range): Range {
  const high = a.high === 0 || b.high === 0 ? 0 : a.high * b.high;
  return { low: a.low * b.low, mean: a.mean * b.mean, high };
}

/** For a steady state only. A probe is passed over where the results that the law needs are not there. */
export function probeDoubts(
  compiled: CompiledNet,
  { rows, collectorPlan }: ResultLayout,
  estimates: Estimates,
): ProbeDoubt[] {
  if (collectorPlan.probes.length === 0) return [];
  const { net } = compiled;
  const check = new LittleCheck(net, rows, estimates);
  return net.probes.flatMap((probe) => check.doubtOf(probe) ?? []);
}

class LittleCheck {
  private readonly rowAt = new Map<string, number>();

  constructor(
    private readonly net: FlatNet,
    private readonly rows: readonly Row[],
    private readonly estimates: Estimates,
  ) {
    for (const [index, { kind, path, colour }] of rows.entries())
      this.rowAt.set(JSON.stringify([kind, path, colour]), index);
  }

  doubtOf(probe: FlatProbe): ProbeDoubt | undefined {
    const route = routeOf(this.net, probe);
    const line = mainLineOf(probe, route);
    if (!line) return undefined;
    const ends = route.ends.map((cell) => ({
      row: this.rowOf("probe", probe, cell.colour),
      rate: this.rateAt(cell, probe),
    }));
    const rate = sum(ends.map((end) => end.rate));
    const implied = sum(ends.map((end) => product(end.rate, this.read(end.row, "meanResidence"))));
    const jobs = this.jobsIn(line, probe);
    const isLong = implied.low > (1 + TOLERANCE) * jobs.high;
    const isShort = !line.isLossy && implied.high < (1 - TOLERANCE) * jobs.low;
    if (!(isLong || isShort) || !(rate.low > 0 && rate.high < Infinity)) return undefined;

    const [measured, expected, population, throughput] = [
      implied.mean / rate.mean,
      jobs.mean / rate.mean,
      jobs.mean,
      rate.mean,
    ].map((value) => formatNumber(value, 3));
    const bound = line.isLossy ? "at most " : jobs.high === Infinity ? "at least " : "";
    return {
      text: `Probe ${probe.name} has a mean of ${measured}, but Little's law gives ${bound}${expected}: ${population} jobs on its route, at a throughput of ${throughput}. It gets no interval. Check that its route has only the places that hold the job, and that the run reaches a steady state.`,
      rows: ends.map(({ row }) => row),
    };
  }

  /** The mean number of jobs with a timestamp. */
  private jobsIn({ cells, bindings, hasRetries }: MainLine, { from, to }: FlatProbe): Range {
    const inPlaces = [...cells].map((cell): Range => {
      const parts = this.partsOf(cell);
      const tokens = sum(parts.map((row) => this.read(row, "meanTokens")));
      const isStamped = cell.place === from.place && from.on === "entry";
      if (cell.place === to.place) return to.on === "exit" || isStamped ? tokens : sum([]);
      if (cell.place !== from.place || isStamped) return tokens;
      return hasRetries ? { ...tokens, low: 0 } : sum([]);
    });
    const inFirings = [...this.byTransition(bindings)].map(([index, modes]): Range => {
      const transition = this.net.transitions[index];
      if (transition.kind !== "three-phase") return sum([]);
      const delays = modes.map(meanDelay);
      if (delays.some(Number.isNaN)) return UNKNOWN;
      const low = modes.length < transition.modes.length ? 0 : Math.min(...delays);
      const longest = Math.max(...delays);
      const high = transition.queue === NONE ? longest : Infinity;
      return product(this.firingRate(index), { low, mean: longest, high });
    });
    return sum([...inPlaces, ...inFirings]);
  }

  /** The rate at which tokens of one colour pass the end. */
  private rateAt(cell: Cell, { to }: FlatProbe): Range {
    const parts = this.partsOf(cell);
    if (to.on === "exit") return this.read(parts[parts.length - 1], "throughput");
    const arrivals = this.read(parts[0], "arrivalRate");
    if (arrivals !== UNKNOWN) return arrivals;
    const brought = sum(
      [...this.byTransition(cell.producers)].map(([index, modes]) => {
        const counts = new Set(
          modes.map(
            ({ output }) =>
              output.find(({ place, colour }) => place === cell.place && colour === cell.colour)
                ?.count,
          ),
        );
        const [count] = counts;
        const isAlike =
          counts.size === 1 && modes.length === this.net.transitions[index].modes.length;
        return isAlike && typeof count === "number"
          ? product(this.firingRate(index), { low: count, mean: count, high: count })
          : UNKNOWN;
      }),
    );
    if (brought.high < Infinity) return brought;
    // As many leave as come, unless they pile up.
    const tokens = this.read(parts[0], "meanTokens");
    return tokens.low >= 0.9 * tokens.high ? this.read(parts[0], "throughput") : UNKNOWN;
  }

  private byTransition(bindings: Iterable<Binding>): Map<number, FlatMode[]> {
    const modes = new Map<number, FlatMode[]>();
    for (const { transition, mode } of bindings)
      modes.set(transition, [...(modes.get(transition) ?? []), mode]);
    return modes;
  }

  private firingRate(transition: number): Range {
    return this.read(
      this.rowOf("transition", this.net.transitions[transition], NONE),
      "throughput",
    );
  }

  /** Its rows, in the order that a token passes them. */
  private partsOf({ place, colour }: Cell): number[] {
    const named = this.net.places[place];
    const kinds = named.queue === NONE ? (["place"] as const) : (["queue", "depository"] as const);
    return kinds.map((kind) => this.rowOf(kind, named, colour));
  }

  private rowOf(kind: Row["kind"], { path }: Named, colour: number): number {
    const key = JSON.stringify([kind, path, this.net.colours[colour]?.name ?? null]);
    return this.rowAt.get(key) ?? NONE;
  }

  private read(row: number, column: Column): Range {
    const quantity = this.rows[row]?.[column] ?? NONE;
    const mean = this.estimates.mean[quantity];
    const margin = WIDENING * this.estimates.halfWidth[quantity];
    if (!Number.isFinite(mean + margin)) return UNKNOWN;
    return { low: Math.max(0, mean - margin), mean, high: mean + margin };
  }
}

/** NaN if it depends on the marking. */
function meanDelay({ delay }: FlatMode): number {
  const { kind = "", args = [], shift } = delay ?? {};
  if (typeof shift !== "number" || !args.every((arg) => typeof arg === "number")) return Number.NaN;
  return shift + lawNamed(kind).mean(args);
}
