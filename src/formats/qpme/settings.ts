import { type Experiment, type Method, STATS_LEVELS, type StatsLevel } from "../../model/types.ts";
import { type ImportBuilder, unless } from "../import-builder.ts";
import type { XmlElement } from "../xml.ts";

const SCENARIOS: readonly (Method | undefined)[] = [
  undefined,
  undefined,
  "replications",
  "transient",
];

/** Every version tells a run configuration by this attribute. */
function isConfiguration(meta: XmlElement): boolean {
  return meta.get("scenario") !== undefined;
}

export function metaOf(element: XmlElement): XmlElement[] {
  return element.all("meta-attributes", "meta-attribute");
}

export function configurationsOf(net: XmlElement): XmlElement[] {
  return metaOf(net).filter(isConfiguration);
}

function settingsIn(element: XmlElement, configuration: XmlElement | undefined): XmlElement[] {
  const name = configuration?.get("configuration-name");
  return metaOf(element).filter(
    (meta) => name !== undefined && meta.get("configuration-name") === name,
  );
}

/** The statistics level of a place or probe under the first configuration. */
export function levelOf(element: XmlElement, net: XmlElement): StatsLevel | undefined {
  const [settings] = settingsIn(element, configurationsOf(net)[0]);
  return STATS_LEVELS.find((level) => level === settings?.number("statsLevel", 0));
}

/**
 * That level, if it asks for histograms or more. QPME's lower levels are there to save time. Our
 * default gives every mean at full speed.
 */
export function detailedLevel(element: XmlElement, net: XmlElement): StatsLevel | undefined {
  const level = levelOf(element, net);
  return level !== undefined && level >= 4 ? level : undefined;
}

/** `colourRefs` carry the precisions. Where they differ, the strictest holds for all. */
export function readExperiment(
  configuration: XmlElement,
  colourRefs: readonly XmlElement[],
  into: ImportBuilder,
): Experiment {
  const batches = colourRefs.flatMap((colourRef) => settingsIn(colourRef, configuration));
  const least = (...attributes: string[]): number | undefined => {
    const values = batches.flatMap((batch) =>
      attributes.map((attribute) => batch.number(attribute, 0)),
    );
    return unless(
      values.reduce((best, value) => (value > 0 ? Math.min(best, value) : best), Infinity),
      Infinity,
    );
  };
  const name = configuration.get("configuration-name") ?? "Experiment";
  const method = SCENARIOS[configuration.number("scenario")];
  const rule = method ? undefined : configuration.get("stopping-rule");
  const until = configuration.number("total-run-length", 0);
  const warmup = configuration.number("ramp-up-length", -1);
  const runs = Math.round(configuration.number("number-of-runs", 0));
  const significance = least("signLev", "queueSignLev");
  return {
    type: "experiment",
    id: into.idLike(`experiment ${name}`),
    name,
    method,
    until: until > 0 ? until : undefined,
    warmup: warmup >= 0 && method !== "transient" ? warmup : undefined,
    precision: rule === "RELPRC" ? least("reqRelPrc", "queueReqRelPrc") : undefined,
    absolutePrecision: rule === "ABSPRC" ? least("reqAbsPrc", "queueReqAbsPrc") : undefined,
    replications: method && runs > 0 ? runs : undefined,
    confidence:
      significance && significance < 1
        ? unless(Number((1 - significance).toPrecision(10)), 0.95)
        : undefined,
  };
}
