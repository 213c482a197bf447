import type { Experiment, Sweep } from "../../model/types.ts";
import type { Format, Imported } from "../format.ts";
import { Import } from "../import.ts";
import { readPage } from "../pages.ts";
import type { XmlElement } from "../xml.ts";
import { PageReader } from "./page.ts";

const NEWEST_VERSION = 121;
const READ_PAGES = new Set(["gspn", "measures", "resource-list"]);
const LOGICS = /^(CTL|LTL|CSLTA|HASL)/;

export const pnpro: Format = {
  name: "GreatSPN .PNPRO",
  recognises: ({ root }) => root?.name === "project",
  read({ root }, options) {
    const project = root as XmlElement;
    const nets = project.all("gspn");
    if (nets.length === 0) project.fail("holds no net.");
    const names = nets.map((net) => net.require("name"));
    return readPage(names, options.page, (at) => readNet(project, nets[at], names[at]));
  },
};

function readNet(project: XmlElement, net: XmlElement, name: string): Imported {
  const into = new Import();
  if (project.number("version", 0) > NEWEST_VERSION) {
    into.warn(
      `The file is of version ${project.get("version")}. What is new since ${NEWEST_VERSION} may be left out.`,
    );
  }
  const measures = project.all("measures").filter((page) => page.get("gspn-name") === name);
  const reader = new PageReader(net, assignedValues(measures), into);
  reader.read();
  const formulas = measures.flatMap((page) => page.all("formulas", "formula"));
  reader.readMeasures(formulas.filter((each) => each.get("language") === "PERFORMANCE_INDEX"));
  readExperiments(measures, into);
  for (const formula of formulas.filter((each) => LOGICS.test(each.get("language") ?? "")))
    into.warn(`The ${formula.get("language")} formula on line ${formula.line} is left out.`);
  for (const page of project.children.filter((each) => !READ_PAGES.has(each.name)))
    into.warn(`The ${page.name} page ${page.get("name") ?? `on line ${page.line}`} is left out.`);
  return into.finish(name);
}

function assignmentsOf(page: XmlElement): XmlElement[] {
  return page.all("assignments", "assignment");
}

/** The first value that a measures page gives each template. */
function assignedValues(pages: readonly XmlElement[]): Map<string, string> {
  const entries = pages.flatMap(assignmentsOf).flatMap((assignment): [string, string][] => {
    const model = assignment.get("bind-model") ?? "SINGLE_VALUE";
    const source =
      model === "RANGE"
        ? "range-from"
        : model === "MULTIPLE_VALUES"
          ? "multiple-vals"
          : "single-val";
    const value = assignment.get(source)?.split(",")[0].trim();
    return value ? [[assignment.require("varname"), value]] : [];
  });
  return new Map(entries.reverse());
}

/** The measures pages that simulate or that sweep a range. */
function readExperiments(pages: readonly XmlElement[], into: Import): void {
  const experiments = pages.flatMap((page): Experiment[] => {
    const solver = page.all("greatspn").find((each) => each.get("mode")?.endsWith("_SIMUL"));
    const sweeps = assignmentsOf(page).flatMap((assignment): Sweep[] => {
      const [from, to, step] = ["from", "to", "step"].map((end) =>
        Number(assignment.get(`range-${end}`)),
      );
      const isRange = assignment.get("bind-model") === "RANGE" && Number.isFinite(from + to + step);
      return isRange ? [{ parameter: assignment.require("varname"), from, to, step }] : [];
    });
    if (!solver && sweeps.length === 0) return [];
    const name = page.require("name");
    const percent = Number(/^CONF_([5-9]\d)$/.exec(solver?.get("confidence") ?? "")?.[1] ?? 90);
    const simulation = solver && {
      confidence: percent / 100,
      precision: Math.abs(solver.number("approx", 15)) / 100 || undefined,
    };
    return [
      {
        type: "experiment",
        id: into.idLike(name),
        name,
        ...simulation,
        sweeps: sweeps.length > 0 ? sweeps : undefined,
      },
    ];
  });
  // Opening a net and pressing Run should give the results of that net, so a sweep is never the first.
  if (experiments[0]?.sweeps)
    into.add({ type: "experiment", id: into.idLike("experiment"), name: "One run" });
  for (const experiment of experiments) into.add(experiment);
}
