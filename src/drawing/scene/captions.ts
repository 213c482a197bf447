import { findColour } from "../../model/colours/of-draft.ts";
import type { DraftView } from "../../model/draft.ts";
import { multisetText } from "../../model/edits/properties/inscription.ts";
import type { Connection, Expr, Law, Place, QueueUse, Transition } from "../../model/types.ts";

export const NAME_SIZE = 12;
export const SMALL_SIZE = 10;

const LONGEST_LABEL = 44;
const LONGEST_LIST = 5;

export function shortened(text: string): string {
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}

/** A generous guess, since measuring every label would slow opening. Text is squeezed to fit it. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (letter > "\u04ff" || "mwMW@%".includes(letter)) ems += 1;
    else if (" .,:()[]ijltfr".includes(letter)) ems += 0.38;
    else ems += letter >= "A" && letter <= "Z" ? 0.74 : 0.64;
  }
  return ems * size;
}

/** Imported numbers can have seventeen digits; the inspector shows them all. */
function brief(source: Expr): string {
  return /^\d*\.\d{6,}$/.test(source) ? String(Number(Number(source).toPrecision(4))) : source;
}

function lawText({ kind, args, shift }: Law): string {
  const [first] = Object.values(args);
  const values =
    Array.isArray(first) && first.length > LONGEST_LIST
      ? `${first.length.toLocaleString("en")} rows`
      : Object.values(args).flat().map(brief).join(", ");
  const call = `${kind === "exponential" ? "exp" : kind}(${values})`;
  if (kind === "deterministic") return `d = ${shift ? `${brief(shift)} + ` : ""}${values}`;
  if (shift) return `${brief(shift)} + ${call}`;
  return kind === "exponential" ? `λ = ${values}` : call;
}

function serversText(servers: Expr | undefined): string {
  return servers && servers !== "1" ? `${servers === "inf" ? "∞" : servers} servers` : "";
}

function queueText(draft: DraftView, queue: QueueUse): string {
  if ("shared" in queue) {
    const shared = draft.find("queue", queue.shared);
    return shared ? `${shared.name}: ${queueText(draft, shared)}` : "";
  }
  const servers = queue.discipline === "IS" ? "" : serversText(queue.servers);
  return `${queue.discipline}${servers && `, ${servers}`}`;
}

function partsOf(draft: DraftView, node: Place | Transition): (string | false | undefined)[] {
  if (node.type === "place") {
    const { queueing, tokens, capacity, domain } = node;
    return [
      draft.find("colour-set", domain)?.name,
      queueing && queueText(draft, queueing.queue),
      queueing && !tokens.some(({ service }) => service) && lawText(queueing.service),
      capacity && `≤ ${capacity}`,
    ];
  }
  const { timing, weight, guard, modes } = node;
  const priority = node.priorityFormula ?? node.priority;
  const condition = guard && `[${guard}]`;
  if (timing.kind === "immediate") {
    const weighted = weight && weight !== "1" && `w = ${brief(weight)}`;
    return [weighted, priority !== undefined && priority !== 1 && `π = ${priority}`, condition];
  }
  const queue = timing.kind === "three-phase" && timing.queue;
  const law = !modes?.some(({ delay }) => delay) && lawText(timing.delay);
  return [law, queue ? queueText(draft, queue) : serversText(timing.servers), condition];
}

/** The small text beside a node: its law, queue, weight or guard. */
export function captionOf(draft: DraftView, node: Place | Transition): string {
  return partsOf(draft, node).filter(Boolean).join(" · ");
}

/** An arc's multiplicities, such as "2 red + blue". Empty for one plain token. */
export function inscriptionOf(draft: DraftView, arc: Connection): string {
  const { kind, terms } = arc;
  const multiset = multisetText(draft, arc);
  if (multiset !== undefined) return multiset;
  if (!terms) return "";
  const byMode = new Map<string | undefined, string[]>();
  for (const { mode, colour, count } of terms) {
    const name = findColour(draft, colour)?.name;
    const term = name === undefined ? count : count === "1" ? name : `${count} ${name}`;
    if (Number(count) !== 0 || kind === "inhibitor")
      byMode.set(mode, [...(byMode.get(mode) ?? []), term]);
  }
  const sums = [...new Set([...byMode.values()].map((sum) => sum.join(" + ")))];
  if (sums.length === 0) return "0";
  const text = sums.length > 3 ? `${sums.slice(0, 2).join(" | ")} | …` : sums.join(" | ");
  return text === "1" ? "" : text;
}
