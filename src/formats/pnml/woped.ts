import { exponentialLaw } from "../../model/laws/index.ts";
import { unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { blockOf, idOf, labelOf } from "./labels.ts";
import type { Firing } from "./pipe.ts";

/** By WoPeD's number for the unit. */
const UNITS = [
  { name: "seconds", seconds: 1 },
  { name: "minutes", seconds: 60 },
  { name: "hours", seconds: 3600 },
  { name: "days of 24 hours", seconds: 86_400 },
  { name: "weeks of 7 days", seconds: 604_800 },
  { name: "months of 30 days", seconds: 2_592_000 },
  { name: "years of 365 days", seconds: 31_536_000 },
];

function numberOf(object: XmlElement, name: string, fallback: number): number {
  const block = blockOf(object, "WoPeD");
  const text = block && labelOf(block, name);
  const value = text === undefined ? fallback : object.numberIn(text, name);
  return value >= 0 ? value : object.fail(`has ${name} ${value}, which must be 0 or more.`);
}

function unitOf(transition: XmlElement): (typeof UNITS)[number] {
  const number = numberOf(transition, "timeUnit", 1);
  return UNITS[number] ?? transition.fail(`has the time unit ${number}, which is unknown.`);
}

/** WoPeD's mean service times, and the probabilities on its arcs. A case chooses its way first, and then takes its time. */
export class WopedTiming {
  /** By the file's id of a node: the product of the probabilities of its arcs. */
  private readonly odds = new Map<string | undefined, number>();
  /** The smallest that a time is given in. Undefined if there are no times. */
  private readonly unit: (typeof UNITS)[number] | undefined;

  constructor(objects: readonly XmlElement[], warn: (message: string) => void) {
    for (const arc of objects.filter(({ name }) => name === "arc")) {
      const probability = numberOf(arc, "probability", 1);
      for (const end of probability === 1 ? [] : [arc.get("source"), arc.get("target")])
        this.odds.set(end, probability * (this.odds.get(end) ?? 1));
    }
    const used = new Set(
      objects
        .filter((each) => each.name === "transition" && numberOf(each, "time", 0) > 0)
        .map(unitOf),
    );
    const units = UNITS.filter((unit) => used.has(unit));
    this.unit = units.at(0);
    if (this.unit)
      warn(
        `WoPeD's times are read as the means of exponential delays, with as many servers as there are cases, and its probabilities as weights. Time is in ${units.map(({ name }) => name).join(", converted from ")}.`,
      );
    else if (this.odds.size > 0)
      warn(
        "WoPeD's probabilities are read as weights. The file has no times, so each transition takes an exponential delay of mean 1.",
      );
  }

  firingOf(node: XmlElement): Firing | undefined {
    const { unit, odds } = this;
    if (!unit && odds.size === 0) return undefined;
    const weight = unless(String(odds.get(idOf(node)) ?? 1), "1");
    const time = unit ? numberOf(node, "time", 0) : 1;
    if (time === 0) return { timing: { kind: "immediate" }, weight };
    const mean = unit ? (time * unitOf(node).seconds) / unit.seconds : time;
    return {
      timing: { kind: "three-phase", delay: exponentialLaw(`1 / ${mean}`), servers: "inf" },
      priority: 1,
      weight,
    };
  }
}
