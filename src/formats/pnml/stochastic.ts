import { exponentialLaw, lawOf } from "../../model/laws/index.ts";
import type { Law } from "../../model/types.ts";
import type { ReadOptions } from "../format.ts";
import { unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";
import { blockOf, idOf, wholeNumber } from "./labels.ts";
import type { Firing } from "./pipe.ts";

const TOOL = "StochasticPetriNet";

function plain(kind: string): (values: number[]) => Law {
  return (values) => lawOf(kind, ...values.map(String));
}

function shifted(law: Law, shift: number): Law {
  return { ...law, shift: unless(String(shift), "0") };
}

/** By name and number of parameters. pm4py's laws of three are SciPy's shape, location and scale. */
const LAWS = new Map<string, (values: number[]) => Law>([
  ["DETERMINISTIC 1", plain("deterministic")],
  ["UNIFORM 2", plain("uniform")],
  ["NORMAL 2", plain("normal")],
  ["BETA 2", plain("beta")],
  ["LOGNORMAL 2", plain("log-normal")],
  [
    "LOGNORMAL 3",
    ([sigma, at, scale]) => shifted(lawOf("log-normal", `log(${scale})`, `${sigma}`), at),
  ],
  ["GAMMA 2", ([shape, scale]) => lawOf("gamma", `${shape}`, `1 / ${scale}`)],
  ["GAMMA 3", ([shape, at, scale]) => shifted(lawOf("gamma", `${shape}`, `1 / ${scale}`), at)],
]);
/** ProM stores the observations, and fits these to them anew. */
const FITTED = /^(HISTOGRAM|GAUSSIAN_KERNEL|LOG_?SPLINE)$/;

const PROPERTIES = ["distributionType", "distributionParameters", "weight", "priority"];

/** Some writers give them as attributes of the block. */
function propertiesOf(owner: XmlElement): Map<string | undefined, string | undefined> | undefined {
  const block = blockOf(owner, TOOL);
  if (!block) return undefined;
  return new Map([
    ...PROPERTIES.map((key) => [key, block.get(key)] as const),
    ...block.all("property").map((each) => [each.get("key"), each.text.trim()] as const),
  ]);
}

/**
 * The annotations of ProM and pm4py, which spell alike and mean different things. ProM describes the
 * net in a block of its own, or writes version 0.1 where pm4py writes 0.2. It lets timed transitions race and gives an exponential law by its mean.
 * pm4py gives the rate, and draws among all enabled transitions by weight before any time passes.
 */
export class StochasticAnnotations {
  /** Whose meaning it has given to some transition. */
  timing: ReadOptions["timing"];
  private readonly isProm: boolean;
  private readonly policy: string;
  private readonly told = new Set<string>();

  constructor(
    net: XmlElement,
    objects: readonly XmlElement[],
    private readonly warn: (message: string) => void,
    chosen: ReadOptions["timing"],
  ) {
    const own = [net, ...objects.filter(({ name }) => name === "page")]
      .map(propertiesOf)
      .find(Boolean);
    const isPromPlace = (object: XmlElement): boolean =>
      object.name === "place" && blockOf(object, "ProM") !== undefined;
    const hasPromVersion = (object: XmlElement): boolean =>
      blockOf(object, TOOL)?.get("version") === "0.1";
    this.isProm = chosen
      ? chosen === "prom"
      : own !== undefined || objects.some(isPromPlace) || objects.some(hasPromVersion);
    this.policy = own?.get("executionPolicy")?.toLowerCase() ?? "";
  }

  firingOf(node: XmlElement): Firing | undefined {
    const properties = propertiesOf(node);
    const type = properties?.get("distributionType");
    if (!properties || !type || type === "UNDEFINED") return undefined;
    this.timing = this.isProm ? "prom" : "pm4py";
    const weight = unless(String(node.numberIn(properties.get("weight") || "1", "weight")), "1");
    // Their priorities start at 0.
    const rank = 1 + wholeNumber(node, properties.get("priority") || "0", "priority");
    if (!this.isProm)
      this.tell(
        "The timing is read as pm4py means it: one of the enabled transitions is drawn by weight, whatever its priority, and then takes its time. Timed transitions are therefore three-phase. If the file is ProM's, choose that in the page or with --timing prom.",
      );
    if (type === "IMMEDIATE")
      return {
        timing: { kind: "immediate" },
        priority: this.isProm ? unless(rank, 1) : undefined,
        weight,
      };
    const delay = this.lawOf(node, type, properties.get("distributionParameters") ?? "");
    if (!this.isProm)
      return { timing: { kind: "three-phase", delay, servers: "inf" }, priority: 1, weight };
    if (this.policy.includes("preselection")) {
      this.tell(
        "ProM's global preselection lets one transition work at a time. Here they are chosen by weight, but may overlap.",
      );
      return { timing: { kind: "three-phase", delay }, weight };
    }
    if (this.policy.includes("resampling") && type !== "EXPONENTIAL")
      this.tell(
        "ProM draws every delay again after each firing. Here a delay lasts while its transition stays enabled.",
      );
    return { timing: { kind: "race", delay, memory: /age/.test(this.policy) ? "age" : undefined } };
  }

  private lawOf(node: XmlElement, type: string, parameters: string): Law {
    const values = parameters
      .split(";")
      .filter((text) => text.trim())
      .map((text) => node.numberIn(text.trim(), "the parameter"));
    if (type === "EXPONENTIAL" && values.length === 1) {
      if (this.isProm)
        this.tell("The parameter of an exponential law is read as its mean, as in ProM.");
      return exponentialLaw(this.isProm ? `1 / ${values[0]}` : values[0]);
    }
    if (FITTED.test(type) && values.length > 0) {
      this.warn(
        `Transition ${idOf(node)} draws from its ${values.length} observations, not from a ${type} fitted to them.`,
      );
      return lawOf(
        "empirical",
        values.map(String),
        values.map(() => "1"),
      );
    }
    const law = LAWS.get(`${type} ${values.length}`);
    return law
      ? law(values)
      : node.fail(`has the law ${type} with ${values.length} parameters, which cannot be read.`);
  }

  private tell(message: string): void {
    if (!this.told.has(message)) this.warn(message);
    this.told.add(message);
  }
}
