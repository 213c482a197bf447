import { RESOLUTION } from "../analysis/markov/distribution.ts";
import { grouped } from "../analysis/progress.ts";
import type { Behaviour, Firing, Tokens } from "../analysis/space/behaviour.ts";
import type { Structure } from "../analysis/structure/structure.ts";
import { listNames } from "../model/flat/list-names.ts";
import { formatNumber } from "../stats/format.ts";
import { names } from "./analysis-report.ts";
import { boundText, EXACT_DIGITS, exactText } from "./digits.ts";
import type { Check } from "./properties.ts";
import type { ExactPassage, ExactResults } from "./results.ts";

// The sentences that the page and the command share.

const MOST_STEPS = 60;

export const TOO_MANY_SEMIFLOWS = "There are too many to list: the search passed its limit.";

function some(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** Such as `2 Idle + Eating[p1 + p3]`. */
export function markingText(marking: readonly Tokens[]): string {
  const times = (tokens: number, name: string): string =>
    tokens === 1 ? name : `${tokens} ${name}`;
  const byPlace = new Map<string, Tokens[]>();
  for (const each of marking)
    if (!byPlace.get(each.place)?.push(each)) byPlace.set(each.place, [each]);
  const terms = [...byPlace.values()].flatMap((held) => {
    if (held.length === 1 || held.some(({ colour }) => !colour))
      return held.map(({ name, tokens }) => times(tokens, name));
    const start = held[0].name.lastIndexOf("[");
    return `${held[0].name.slice(0, start)}[${held.map(({ name, tokens }) => times(tokens, name.slice(start + 1, -1))).join(" + ")}]`;
  });
  return terms.join(" + ") || "no tokens";
}

function sequenceText(sequence: readonly Firing[]): string {
  const rest = sequence.length - MOST_STEPS;
  return (
    names(sequence.slice(0, MOST_STEPS)).join(", ") + (rest > 0 ? ` and ${grouped(rest)} more` : "")
  );
}

export function coverageText({ pSemiflows, uncoveredPlaces }: Structure): string {
  if (!pSemiflows) return TOO_MANY_SEMIFLOWS;
  return uncoveredPlaces.length === 0
    ? "Every place is covered, so the net is conservative and bounded."
    : `The net is not conservative: no P-semiflow covers ${listNames(names(uncoveredPlaces))}.`;
}

export function consistencyText({ tSemiflows, uncoveredTransitions }: Structure): string {
  if (!tSemiflows) return TOO_MANY_SEMIFLOWS;
  return uncoveredTransitions.length === 0
    ? "Every transition is covered, so the net is consistent."
    : `The net is not consistent: no T-semiflow covers ${listNames(names(uncoveredTransitions))}.`;
}

export function cycleText({ time, delay, tokens, nodes }: NonNullable<Structure["cycle"]>): string {
  const through = listNames(names(nodes), 12);
  if (tokens === 0) return `The cycle through ${through} has no tokens, so it never fires.`;
  const [each, all] = [time, delay].map((value) => formatNumber(value, EXACT_DIGITS));
  return nodes.length === 1
    ? `Cycle time ${each}: ${through} is the bottleneck, with a delay of ${all} on ${some(tokens, "server")}.`
    : `Cycle time ${each}: a delay of ${all} for ${some(tokens, "token")} through ${through}.`;
}

export function extentText({ markings, firings, verdicts, unbounded }: Behaviour): string {
  if (verdicts)
    return `${some(markings, "reachable marking")}, with ${some(firings, "firing")} between them.`;
  if (unbounded)
    return `The net is unbounded: ${listNames(names(unbounded.places))} can hold any number of tokens.`;
  return `The state space is over the limit: exploring stopped at ${grouped(markings)} markings. Simulate the net instead.`;
}

export function unboundedText({
  prefix,
  cycle,
  places,
}: NonNullable<Behaviour["unbounded"]>): string {
  const start = prefix.length > 0 ? `After ${sequenceText(prefix)}, each` : "Each";
  return `${start} turn of ${sequenceText(cycle)} adds ${markingText(places)}.`;
}

export function deadlockText({ marking, sequence }: Behaviour["deadlocks"][number]): string {
  return sequence.length === 0
    ? "Nothing can fire in the initial marking."
    : `Firing ${sequenceText(sequence)} leaves ${markingText(marking)}, and nothing can fire.`;
}

export function chainText({
  states,
  at,
  fate,
  relativeError,
  toCondition,
}: Omit<ExactResults, "run">): string {
  const passage = toCondition ? [passageText(toCondition, at)] : [];
  if (states.tangible === 0) return passage.join("");
  const text = (mean: number): string =>
    exactText({ mean, error: relativeError * mean + RESOLUTION });
  const sentences = [
    ...passage,
    `${at === undefined ? "Steady state" : `State at time ${at}`} of ${grouped(states.tangible)} tangible and ${some(states.vanishing, "vanishing marking")}.`,
  ];
  if (fate && fate.transientMarkings > 0 && !Number.isNaN(fate.meanTimeToAbsorption)) {
    const time = text(fate.meanTimeToAbsorption);
    sentences.push(
      `The net leaves ${some(fate.transientMarkings, "marking")} for good, after a mean time of ${time}.`,
    );
  }
  if (fate && fate.deadlockProbability > 0) {
    sentences.push(`It ends in deadlock with probability ${text(fate.deadlockProbability)}.`);
  }
  if (fate && fate.recurrentClasses > 1) {
    sentences.push(
      `It can settle in ${grouped(fate.recurrentClasses)} separate sets of markings. These values weigh each by its probability, whereas one simulation sees only one.`,
    );
  }
  sentences.push(
    `The estimated relative error is ${boundText(relativeError)}, and only certain digits are shown.`,
  );
  return sentences.join(" ");
}

function passageText({ probability, meanTime }: ExactPassage, at: number | undefined): string {
  const when = at === undefined ? "is ever reached" : `is reached by time ${at}`;
  const given =
    probability.mean + probability.error >= 1 && at === undefined
      ? "It takes"
      : "If it is, that takes";
  return `The condition ${when} with probability ${exactText(probability)}.${meanTime ? ` ${given} a mean time of ${exactText(meanTime)}.` : ""}`;
}

export function checkText({ holds, trace, loopFrom }: Check): string {
  if (holds === null)
    return "Unknown: the net is unbounded or too large, and the markings that were explored do not decide it.";
  const verdict = holds ? "Holds" : "Does not hold";
  if (!trace) return `${verdict}.`;
  if (loopFrom !== undefined)
    return `${verdict}: fire ${loopFrom > 0 ? `${sequenceText(trace.slice(0, loopFrom))}, and then ` : ""}${sequenceText(trace.slice(loopFrom))} for ever.`;
  return trace.length > 0
    ? `${verdict}: fire ${sequenceText(trace)}.`
    : `${verdict}, as the initial marking shows.`;
}
