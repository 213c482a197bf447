import { type NameRole, readableTokens, roleAt } from "../../../expression/mentions.ts";
import { CONSTANTS, FUNCTIONS } from "../../../expression/operators.ts";
import { quoteName, type Span } from "../../../expression/syntax.ts";
import type { EditScope } from "./edit-scope.ts";
import type { SheetId } from "./name-index.ts";

export interface Completion extends Span {
  readonly name: string;
  readonly kind:
    | NameRole
    | "variable"
    | "colours"
    | "subnet"
    | "function"
    | "constant"
    | "depository"
    | "queue"
    | "queue and depository";
  /** Replaces the span. */
  readonly text: string;
}

type Candidate = Omit<Completion, keyof Span>;

const MOST = 8;
const WORD_BEFORE = /(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{M}\p{N}_.]*$/u;
const REST_OF_WORD = /^[\p{L}\p{M}\p{N}_]*/u;

function* matching(names: Iterable<string>, typed: string): Generator<string> {
  const wanted = typed.toLowerCase();
  for (const name of names) if (name.slice(0, typed.length).toLowerCase() === wanted) yield name;
}

/** `lead` goes before the name. It is undefined inside `#queue()` and `#all()`. */
function* places(
  scope: EditScope,
  sheet: SheetId,
  typed: string,
  lead: string | undefined,
  before: string,
): Generator<Candidate> {
  const { index } = scope;
  for (const inner of matching(index.namesOn("place", sheet), typed)) {
    const [name, quoted] = [before + inner, quoteName(before + inner)];
    const isQueueing =
      lead !== undefined && index.named("place", sheet, inner).some(({ queueing }) => queueing);
    yield { name, kind: isQueueing ? "depository" : "place", text: (lead ?? "") + quoted };
    if (!isQueueing) continue;
    yield { name: `all(${name})`, kind: "queue and depository", text: `${lead}all(${quoted})` };
    yield { name: `queue(${name})`, kind: "queue", text: `${lead}queue(${quoted})` };
  }
  for (const inner of matching(index.namesOn("instance", sheet), typed)) {
    const name = before + inner;
    if (quoteName(name) === name)
      yield { name: `${name}.`, kind: "subnet", text: `${lead ?? ""}${name}.` };
  }
  const [head] = typed.split(".", 1);
  for (const { definition } of head === typed ? [] : index.named("instance", sheet, head)) {
    yield* places(scope, definition, typed.slice(head.length + 1), lead, `${before}${head}.`);
  }
}

/** The variables, subclasses and colours of the model's colour sets. */
function* colourNames(
  { colours }: EditScope,
  typed: string,
  hasVariables: boolean,
): Generator<Candidate> {
  const subclasses = colours.classes.flatMap(({ parts }) =>
    parts.flatMap(({ name }) => name ?? []),
  );
  const groups: [Candidate["kind"], Iterable<string>][] = [
    ["variable", hasVariables ? colours.variables.keys() : []],
    ["colours", colours.classes.length > 0 ? ["All", ...subclasses] : []],
    ...colours.classes.map(({ names }): ["colour", Iterable<string>] => ["colour", names]),
  ];
  for (const [kind, names] of groups)
    for (const name of matching(names, typed)) yield { name, kind, text: quoteName(name) };
}

function* candidates(
  scope: EditScope,
  role: NameRole,
  typed: string,
  countsTokens: boolean,
  lead: string | undefined,
): Generator<Candidate> {
  const { index } = scope;
  if (role === "colour") yield* colourNames(scope, typed, true);
  if (role === "colour" || role === "transition") {
    for (const name of matching(index.namesOn(role, undefined), typed))
      yield { name, kind: role, text: quoteName(name) };
    return;
  }
  for (const each of role === "parameter" ? scope.outward() : []) {
    const names = [...index.namesOn("parameter", each.sheet), ...each.givenNames()];
    for (const name of matching(names, typed)) yield { name, kind: role, text: quoteName(name) };
  }
  if (role === "parameter" && countsTokens) yield* colourNames(scope, typed, true);
  for (const { sheet } of countsTokens ? scope.outward() : [])
    yield* places(scope, sheet, typed, lead, "");
  if (role === "place") return;
  for (const name of matching(CONSTANTS.keys(), typed))
    yield { name, kind: "constant", text: name };
  for (const name of matching(FUNCTIONS.keys(), typed))
    yield { name, kind: "function", text: `${name}(` };
}

/** Ways to finish the name that the caret is in. There are none once it is a whole name. */
export function completionsAt(
  scope: EditScope,
  source: string,
  caret: number,
  countsTokens: boolean,
  isMultiset = false,
): Completion[] {
  const head = source.slice(0, caret);
  const quote = head.split('"').length % 2 === 0 ? head.lastIndexOf('"') : -1;
  const typed = quote < 0 ? (WORD_BEFORE.exec(head)?.[0] ?? "") : head.slice(quote + 1);
  const start = quote < 0 ? caret - typed.length : quote;
  const rest = (quote < 0 ? REST_OF_WORD : /^(?:[^"]*")?/).exec(source.slice(caret))?.[0] ?? "";
  const end = caret + rest.length;
  const tokens = readableTokens(source.slice(0, start));
  const role = roleAt(tokens, tokens.length - 1);
  const isInTuple = isMultiset && /<[^<>[\]]*$/.test(head) && !/\[[^\]]*$/.test(head);
  if (role === "parameter" && start === caret && !(isInTuple && /[<,]\s*$/.test(head))) return [];
  const found = new Map<string, Completion>();
  const lead = role !== "place" ? "#" : tokens.at(-2)?.text === "(" ? undefined : "";
  for (const candidate of isInTuple
    ? colourNames(scope, typed, countsTokens)
    : candidates(scope, role, typed, countsTokens, lead)) {
    if (candidate.text === source.slice(start, end)) return [];
    const closer = role === "colour" && source[end] !== "]" ? "]" : "";
    found.set(candidate.text, { ...candidate, text: candidate.text + closer, start, end });
    if (found.size === MOST) break;
  }
  return [...found.values()];
}
