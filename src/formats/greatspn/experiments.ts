import type { Experiment, RunSettings, Sweep } from "../../model/types.ts";
import type { ImportBuilder } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";

const SOURCES = new Map([
  ["RANGE", "range-from"],
  ["MULTIPLE_VALUES", "multiple-vals"],
]);

function assignmentsOf(page: XmlElement): XmlElement[] {
  return page.all("assignments", "assignment");
}

/** Of a range, the first. */
function valuesOf(assignment: XmlElement): string[] {
  const source = SOURCES.get(assignment.get("bind-model") ?? "") ?? "single-val";
  return (assignment.get(source) ?? "").split(",").flatMap((value) => value.trim() || []);
}

/** The first value that a measures page gives each template. */
export function assignedValues(pages: readonly XmlElement[]): Map<string, string> {
  const entries = pages.flatMap(assignmentsOf).flatMap((assignment): [string, string][] => {
    const [value] = valuesOf(assignment);
    return value ? [[assignment.require("varname"), value]] : [];
  });
  return new Map(entries.reverse());
}

/** For a range, or a list of values in even steps. */
function sweepOf(assignment: XmlElement): Sweep | undefined {
  const values = valuesOf(assignment).map(Number);
  const isRange = assignment.get("bind-model") === "RANGE";
  const [from, to, step] = isRange
    ? ["from", "to", "step"].map((end) => Number(assignment.get(`range-${end}`)))
    : [values[0], values[values.length - 1], Number((values[1] - values[0]).toPrecision(12))];
  const isEven =
    isRange ||
    values.every((value, at) => Math.abs(value - from - at * step) < 1e-9 * Math.abs(step));
  return isEven && Number.isFinite(from + to + step)
    ? { parameter: assignment.require("varname"), from, to, step }
    : undefined;
}

function settingsOf(solver: XmlElement): RunSettings {
  const percent = Number(/^CONF_([5-9]\d)$/.exec(solver.get("confidence") ?? "")?.[1] ?? 90);
  const until = solver.get("sol-time") === "TRANSIENT" ? Number(solver.get("time-T") ?? 1) : 0;
  return {
    confidence: percent / 100,
    precision: Math.abs(solver.number("approx", 15)) / 100 || undefined,
    ...(until > 0 && until < Infinity && { method: "transient", until }),
  };
}

/** The measures pages that simulate or that sweep. */
export function readExperiments(pages: readonly XmlElement[], into: ImportBuilder): void {
  const first = assignedValues(pages);
  const experiments = pages.flatMap((page): Experiment[] => {
    const solver = page.all("greatspn").find((each) => each.get("mode")?.endsWith("_SIMUL"));
    const sweeps = assignmentsOf(page).flatMap((assignment) => {
      const [sweep, values] = [sweepOf(assignment), valuesOf(assignment).join(", ")];
      const template = assignment.get("varname") ?? "";
      if (!sweep && values && values !== first.get(template))
        into.warn(`Page ${page.require("name")} sets ${template} to ${values}, which is left out.`);
      return sweep ?? [];
    });
    if (!solver && sweeps.length === 0) return [];
    const name = page.require("name");
    return [
      {
        type: "experiment",
        id: into.idLike(name),
        name,
        ...(solver && settingsOf(solver)),
        sweeps: sweeps.length > 0 ? sweeps : undefined,
      },
    ];
  });
  // Opening a net and pressing Run should give the results of that net, so a sweep is never the first.
  if (experiments[0]?.sweeps)
    into.add({ type: "experiment", id: into.idLike("experiment"), name: "One run" });
  for (const experiment of experiments) into.add(experiment);
}
