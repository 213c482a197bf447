import { NUMBER } from "../../expression/number.ts";
import { quoteName } from "../../expression/syntax.ts";
import { deterministicLaw, lawOf } from "../../model/laws/index.ts";
import { ModelError } from "../../model/problem.ts";
import type { Expr, Law } from "../../model/types.ts";
import { bisected } from "../bisect.ts";
import { readCompanion } from "../companion.ts";
import { AmbiguousComma, allNumbers, readTable } from "../data-table.ts";
import type { ReadOptions } from "../format.ts";
import { MAX_DATA_MEGABYTES, sequentialValues } from "../measurements.ts";
import type { XmlElement } from "../xml.ts";
import { PLAIN_LAWS } from "./conventions.ts";

/** One colour of a queueing place. */
export interface Service {
  readonly place: XmlElement;
  readonly ref: XmlElement;
  readonly options: ReadOptions;
  /** The model's names for this colour, and for the place's colours by the names in the file. */
  readonly colour: string;
  readonly colours: ReadonlyMap<string, string>;
}

/** A delay that stops the run, as a missing entry stops QPME's. */
const NO_ENTRY = "-1";

function numbersIn(text: string): number[] {
  try {
    return allNumbers(readTable(text));
  } catch (error) {
    if (!(error instanceof AmbiguousComma)) throw error;
    throw new ModelError(
      `${error.message} Write decimals with a point, and part numbers with semicolons.`,
    );
  }
}

function numbers({ ref, options }: Service, attribute: string, read = numbersIn): number[] {
  return readCompanion(ref.require(attribute), options, read, MAX_DATA_MEGABYTES);
}

function pairs(service: Service, first: string, second: string): [number[], number[]] {
  const [left, right] = [numbers(service, first), numbers(service, second)];
  if (left.length !== right.length) {
    const [one, other] = [first, second].map((attribute) => service.ref.require(attribute));
    service.place.fail(`has ${left.length} numbers in ${one}, but ${right.length} in ${other}.`);
  }
  return [left, right];
}

function texts(values: readonly number[]): string[] {
  return values.map(String);
}

/** As in QPME, a negative one is 0. */
function delays(values: readonly number[]): string[] {
  return values.map((value) => String(Math.max(0, value)));
}

function empirical(values: readonly number[], weights: readonly number[]): Law {
  return lawOf("empirical", delays(values), texts(weights));
}

/** Bins between rising edges. What lies below 0 becomes 0. */
function histogram(edges: readonly number[], weights: readonly number[]): Law {
  const bins = weights.flatMap((weight, at) => {
    const [from, to] = [edges[at], edges[at + 1]];
    if (from >= 0 || to <= 0) return [[Math.max(0, to), weight]];
    return [
      [0, (weight * from) / (from - to)],
      [to, (weight * to) / (to - from)],
    ];
  });
  const all = edges[0] > 0 ? [[edges[0], 0], ...bins] : bins;
  return lawOf("histogram", texts(all.map(([edge]) => edge)), texts(all.map(([, each]) => each)));
}

function uniform({ ref }: Service): Law {
  const [min, max] = [ref.number("min"), ref.number("max")];
  return min < 0 && min < max ? histogram([min, max], [1]) : lawOf("uniform", `${min}`, `${max}`);
}

function equalBins(service: Service): Law {
  const weights = numbers(service, "pdf_filename");
  const [scale, offset] = [service.ref.number("scale", 1), service.ref.number("offset", 0)];
  const edges = [0, ...weights].map((_, at) => offset + (scale * at) / weights.length);
  return scale < 0 ? histogram(edges.reverse(), weights.reverse()) : histogram(edges, weights);
}

function trace(service: Service, kind: string, attribute: string): Law {
  return lawOf(
    kind,
    delays(numbers(service, attribute, (text) => sequentialValues(numbersIn(text)))),
  );
}

function queued({ place }: Service, colour: string): Expr {
  return `#queue(${quoteName(place.require("name"))})[${quoteName(colour)}]`;
}

function byConcurrency(service: Service): Law {
  const [counts, times] = pairs(service, "concurrenciesFile", "responsetimesFile");
  const entries = [...new Map(counts.map((each, at) => [each, times[at]]))].sort(
    ([a], [b]) => a - b,
  );
  const count = queued(service, service.colour);
  const entry = (at: number): Expr => {
    const [key, time] = entries[at];
    const isAlone = key === (entries[at + 1]?.[0] ?? Number.NaN) - 1 && (at > 0 || key <= 1);
    return isAlone
      ? `${Math.max(0, time)}`
      : `if(${count} == ${key}, ${Math.max(0, time)}, ${NO_ENTRY})`;
  };
  return deterministicLaw(
    bisected(entries.length, entry, (at, upper, lower) => {
      return `if(${count} >= ${entries[at][0]}, ${upper}, ${lower})`;
    }),
  );
}

/** A constant on the first line, then a hinge on each: coefficient, knot, side and colour. */
function hinges(service: Service, text: string): Expr[] {
  const lines = text.split(/\r\n?|\n/).map((line, at) => ({ at, line: line.trim() }));
  return lines
    .filter(({ line }) => line)
    .map(({ at, line }, rank) => {
      const [factor, knot, side, ...name] = line.replace(/;$/, "").split(/\s*[;,]\s*|\s+/);
      if (rank === 0 && knot === undefined && NUMBER.test(factor)) return `${Number(factor)}`;
      const colour = service.colours.get(name.join(" "));
      if (rank === 0 || !colour || ![factor, knot, side].every((each) => NUMBER.test(each))) {
        const wanted = rank
          ? "a coefficient, a knot, a side and a colour of the place"
          : "a number";
        throw new ModelError(`Line ${at + 1}: "${line.slice(0, 40)}" must be ${wanted}.`);
      }
      const ends = [`(${Number(knot)})`, queued(service, colour)];
      const gap = (Number(side) === 0 ? ends : ends.reverse()).join(" - ");
      return `(${Number(factor)}) * max(0, ${gap})`;
    });
}

function regression(service: Service): Law {
  const { ref, options } = service;
  const terms = readCompanion(ref.require("marsFile"), options, (text) => hinges(service, text));
  return deterministicLaw(`max(0, ${terms.join(" + ") || 0})`);
}

const OTHER_LAWS = new Map<string, (service: Service) => Law>([
  // The schema says p1, and the simulator reads c.
  [
    "Deterministic",
    ({ ref }) => deterministicLaw(ref.number(ref.get("p1") && !ref.get("c") ? "p1" : "c")),
  ],
  ["Uniform", uniform],
  ["ChiSquare", ({ ref }) => lawOf("gamma", `${ref.number("freedom") / 2}`, "0.5")],
  ["Empirical", equalBins],
  [
    "DiscreteEmpirical",
    (service) => empirical(...pairs(service, "valuesFile", "probabilitiesFile")),
  ],
  [
    "ContinuousEmpirical",
    (service) => {
      const [edges, weights] = pairs(service, "valuesFile", "probabilitiesFile");
      return histogram([0, ...edges], weights);
    },
  ],
  ["Replay", (service) => trace(service, "replay", "replay_filename")],
  ["Periodical", (service) => trace(service, "periodic", "pdf_filename")],
  ["DeterministicConcurrency", byConcurrency],
  ["MARS", regression],
  ["WEKA", ({ place }) => place.fail("has a WEKA model for its service times, which needs Java.")],
]);

export function serviceLaw(service: Service): Law {
  const { place, ref } = service;
  const name = ref.require("distribution-function");
  const other = OTHER_LAWS.get(name);
  if (other) return other(service);
  const [, kind, ...attributes] =
    PLAIN_LAWS.find(([each]) => each === name) ??
    place.fail(`has the unknown service law ${name}.`);
  return lawOf(kind, ...attributes.map((attribute) => String(ref.number(attribute))));
}
