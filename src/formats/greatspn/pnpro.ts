import { parseCtl } from "../../expression/ctl.ts";
import { ExpressionError } from "../../expression/syntax.ts";
import type { Format, Imported } from "../format.ts";
import { ImportBuilder } from "../import-builder.ts";
import { readPage } from "../pages.ts";
import type { XmlElement } from "../xml.ts";
import { assignedValues, readExperiments } from "./experiments.ts";
import { PageReader } from "./page.ts";

const NEWEST_VERSION = 121;
const READ_PAGES = new Set(["gspn", "measures", "resource-list"]);
const LOGICS = /^(CTL|LTL|CSLTA|HASL|FOX)/;

export const pnpro: Format = {
  name: "GreatSPN .PNPRO",
  recognises: ({ root }) => root?.name === "project",
  read({ root }, options) {
    const project = root as XmlElement;
    const nets = project.all("gspn");
    if (nets.length === 0) project.fail("holds no net.");
    const names = nets.map((net) => net.require("name"));
    return readPage(
      names,
      (at) => ["place", "transition"].every((kind) => nets[at].all("nodes", kind).length === 0),
      options.page,
      (at) => readNet(project, nets[at], names[at]),
    );
  },
};

function readProperty(formula: XmlElement, into: ImportBuilder): void {
  const language = formula.get("language");
  const leftOut = `The ${language} formula on line ${formula.line} is left out.`;
  if (language !== "CTL") {
    into.warn(leftOut);
    return;
  }
  const spellings: Readonly<Record<string, string>> = {
    ndeadlock: "!deadlock",
    True: "true",
    False: "false",
  };
  const value = (formula.get("expr") ?? "").replace(
    /(?<![#\w])(ndeadlock|True|False)\b/g,
    (word) => spellings[word],
  );
  try {
    parseCtl(value);
    into.add({ type: "property", id: into.idLike("property"), value });
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    into.warn(`${leftOut} ${error.message}`);
  }
}

function readNet(project: XmlElement, net: XmlElement, name: string): Imported {
  const into = new ImportBuilder();
  if (project.number("version", 0) > NEWEST_VERSION) {
    into.warn(
      `The file is of version ${project.get("version")}. What is new since ${NEWEST_VERSION} may be left out.`,
    );
  }
  const measures = project.all("measures").filter((page) => page.get("gspn-name") === name);
  const reader = new PageReader(net, assignedValues(measures), into, "pnpro");
  reader.read();
  const formulas = measures.flatMap((page) => page.all("formulas", "formula"));
  reader.readMeasures(formulas.filter((each) => each.get("language") === "PERFORMANCE_INDEX"));
  readExperiments(measures, into);
  for (const formula of formulas.filter((each) => LOGICS.test(each.get("language") ?? "")))
    readProperty(formula, into);
  for (const page of project.children.filter((each) => !READ_PAGES.has(each.name)))
    into.warn(`The ${page.name} page ${page.get("name") ?? `on line ${page.line}`} is left out.`);
  return into.finish(name);
}
