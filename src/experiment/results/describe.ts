import { listNames } from "../../model/flat/list-names.ts";
import { boundsText, estimateText, formatNumber } from "../../stats/format.ts";
import {
  DEFAULT_PRECISION,
  hasPrecision,
  type Settings,
  usesWarmup,
} from "../settings/settings.ts";
import type { Deadlock, Estimate, Marking, Passage } from "./findings.ts";
import type { PointResults, RunReport } from "./results.ts";

export function timeText(time: number): string {
  return time >= 1e4 && time < 1e12 ? Math.round(time).toLocaleString("en") : formatNumber(time);
}

/** Such as "±5% of each mean". */
export function precisionText(settings: Settings): string {
  const { precision = hasPrecision(settings) ? undefined : DEFAULT_PRECISION, absolutePrecision } =
    settings;
  const parts = [
    precision && `±${formatNumber(100 * precision)}% of each mean`,
    absolutePrecision && `±${absolutePrecision}`,
  ];
  return parts.filter(Boolean).join(" or ");
}

function markingText(marking: Marking): string {
  const held = marking.map(({ name, colour, tokens }) =>
    [tokens, colour, "in", name].filter((word) => word !== null).join(" "),
  );
  return held.length > 0 ? listNames(held, 20) : "empty";
}

export function protocolText({
  protocol,
  workers,
  secondsOnFewerWorkers,
}: Pick<RunReport, "protocol" | "workers" | "secondsOnFewerWorkers">): string {
  if (secondsOnFewerWorkers)
    return `${protocol}, and ${formatNumber(secondsOnFewerWorkers, 2)} s on fewer`;
  return protocol === "serial" && workers > 1 ? "side by side" : protocol;
}

export function describeDeadlock({ time, marking }: Deadlock): string {
  return `Deadlock at time ${formatNumber(time, 6)}: nothing can fire any more. The marking is ${markingText(marking)}.`;
}

/** Such as "0.7199 ± 0.0011", or "0 (< 3e-6)". */
export function describeEstimate({ mean, halfWidth, lowerBound, upperBound }: Estimate): string {
  const text = estimateText(mean, halfWidth);
  return lowerBound === undefined || upperBound === undefined
    ? text
    : `${text} (${boundsText(lowerBound, upperBound)})`;
}

function passageText(what: string, { probability, meanTime }: Passage): string {
  const { upperBound } = probability;
  if (!meanTime)
    return `No replication came to ${what}${upperBound ? `, so its probability is under ${formatNumber(upperBound, 2)}` : ""}.`;
  const time = describeEstimate(meanTime);
  if (probability.mean === 1) return `The mean time to ${what} is ${time}.`;
  return `It comes to ${what} with probability ${describeEstimate(probability)}, and then after a mean time of ${time}.`;
}

/** How a point's results came about, and what to beware of, in sentences. */
export function describeRun(
  results: Omit<PointResults, "places" | "transitions" | "queues" | "probes" | "measures">,
  settings: Settings,
): string[] {
  const { span, deadlock, regeneration, toCondition, toDeadlock, notes = [] } = results;
  if (!span) return [];
  const length = timeText(span.until);
  let ran = span.runs
    ? `Pooled ${span.runs} independent runs until ${length} each`
    : `Ran until ${length}`;
  if (span.replications)
    ran = `Made ${span.replications.toLocaleString("en")} replications until ${length}`;
  if (toCondition && settings.until === undefined) ran += " and on to the condition";
  const found = settings.warmup === "auto" ? ", found by MSER-5" : "";
  const dropped =
    usesWarmup(settings) && span.warmup > 0
      ? ` The warm-up is ${timeText(span.warmup)}${found}.`
      : "";
  const precise =
    span.ended === "precision"
      ? `, when the results were precise to ${precisionText(settings)}`
      : "";
  return [
    ...(deadlock && !span.replications ? [] : [`${ran}${precise}.${dropped}`]),
    ...(settings.method === "transient" ? [`The table shows time ${length}.`] : []),
    ...(regeneration ? [`The regeneration marking is ${markingText(regeneration)}.`] : []),
    ...(toCondition ? [passageText(`${settings.condition}`, toCondition)] : []),
    ...(toDeadlock ? [passageText("a deadlock", toDeadlock)] : []),
    ...(deadlock && span.runs && notes.length === 0
      ? [`All ${span.runs} runs ended in a deadlock. The table shows the first.`]
      : []),
    ...(deadlock ? [describeDeadlock(deadlock)] : []),
    ...notes,
  ];
}
