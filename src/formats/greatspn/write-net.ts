// Writes the .net and .def pair that GreatSPN's solvers read.

import type { FlatTransition, Value } from "../../model/flat/types.ts";
import type { ArcKind, Point } from "../../model/types.ts";
import { ExportBuilder, type Writer } from "../export-builder.ts";
import { digitsOf, FormulaWriter } from "./formula-writer.ts";
import { FIRST_PARAMETER, GENERAL, IN_DEF, UNITS } from "./net.ts";
import { SCALE } from "./page.ts";
import { checkPlace, liftOf, namer, timingOf } from "./writing.ts";

const UPRIGHT = 1;
const LABEL_DROP = 30;
/** The solvers keep a number of servers in seven bits. */
const MOST_SERVERS = 126;
const OLD_OPERATORS = new Map(Object.entries({ "==": "=", "!=": "<>", "&&": "&", "||": "or" }));

function inches({ x, y }: Point, drop = 0): string {
  return [x, y + drop].map((pixels) => (pixels / SCALE / UNITS).toFixed(6)).join(" ");
}

/** The older dialect of a .def file: arithmetic on reals, under a chain of conditions. */
class DefWriter {
  constructor(
    private readonly placeNames: readonly string[],
    private readonly refuse: (feature: string) => void,
  ) {}

  expression(value: Value, isFirst = true): string {
    if (typeof value === "number" || "leaf" in value || value.operator !== "if")
      return isFirst ? this.arithmetic(value) : `ever ${this.arithmetic(value)};`;
    const [condition, then, otherwise] = value.args;
    return `when ${this.condition(condition)} : ${this.arithmetic(then)}; ${this.expression(otherwise, false)}`;
  }

  private arithmetic(value: Value): string {
    if (typeof value === "number")
      return value < 0
        ? `(0.0 - ${this.arithmetic(-value)})`
        : digitsOf(value).replace(/^\d+$/, "$&.0");
    if ("leaf" in value) return `#${this.placeNames[value.leaf.place]}`;
    const [a, b] = value.args.map((arg) => this.arithmetic(arg));
    if (value.operator === "negate") return `(0.0 - ${a})`;
    if (!"+-*/".includes(value.operator)) this.refuse(`${value.operator} inside a rate or weight`);
    return `(${a} ${value.operator} ${b})`;
  }

  private condition(value: Value): string {
    const { operator = "", args = [] } =
      typeof value === "object" && "operator" in value ? value : {};
    const spelt = OLD_OPERATORS.get(operator) ?? operator;
    if (operator === "!") return `~${this.condition(args[0])}`;
    if (operator === "&&" || operator === "||")
      return `(${args.map((arg) => this.condition(arg)).join(` ${spelt} `)})`;
    const isPlain = (arg: Value): boolean =>
      typeof arg === "number" ? Number.isInteger(arg) && arg >= 0 : "leaf" in arg;
    if (!/^(==|!=|[<>]=?)$/.test(operator) || typeof args[0] === "number" || !args.every(isPlain))
      this.refuse("conditions other than comparing a place with a whole number or another place");
    return `(${args.map((arg) => (typeof arg === "number" ? arg : this.arithmetic(arg))).join(` ${spelt} `)})`;
  }
}

function arcLines(out: ExportBuilder, transition: FlatTransition, kind: ArcKind): string[] {
  return transition.modes[0][kind].flatMap(({ place, count }) => {
    out.refuse(transition, {
      "multiplicities that depend on the marking": typeof count !== "number",
      [`multiplicities from ${FIRST_PARAMETER} on`]: Number(count) >= FIRST_PARAMETER,
    });
    const bends = out.bendsOf(kind, out.net.places[place], transition);
    const fromTransition = kind === "output" ? bends : bends.toReversed();
    return [
      `   ${count} ${place + 1} ${bends.length} 0`,
      ...fromTransition.map((bend) => inches(bend)),
    ];
  });
}

export const netDefWriter: Writer = {
  name: "GreatSPN solvers",
  extension: ".net",
  summary:
    "An uncoloured net of immediate and race transitions without guards, as a .net file and its .def.",
  write(model) {
    const out = new ExportBuilder(model, "A .net file");
    out.moveIntoView();
    const { places, transitions } = out.net;
    const nameOf = namer(out);
    const names = places.map(nameOf);
    const placeLines = places.map((place, at) => {
      checkPlace(out, place);
      const position = out.positionOf(place);
      return `${names[at]} ${place.holdings[0].initial} ${inches(position)} ${inches(position, LABEL_DROP)} 0`;
    });
    const lift = liftOf(transitions);
    const levelOf = ({ kind, priority }: FlatTransition): number =>
      kind === "immediate" ? priority + lift : 0;
    const levels = [...new Set(transitions.map(levelOf))]
      .filter((level) => level > 0)
      .sort((a, b) => a - b);
    const definitions: string[] = [];
    const transitionLines = transitions
      .toSorted((a, b) => levelOf(a) - levelOf(b))
      .flatMap((transition, at) => {
        const refuse = (feature: string): void => out.refuse(transition, { [feature]: true });
        const [{ delay, guard, input, output, inhibitor }] = transition.modes;
        const timing = timingOf(transition, new FormulaWriter(names, refuse), out, lift);
        const servers = timing.type === "EXP" ? transition.servers : 1;
        if (guard !== 1) refuse("guards");
        if (servers > MOST_SERVERS && servers < Infinity)
          refuse(`more than ${MOST_SERVERS} servers`);
        const isDensity = timing.type === "GEN" && delay?.kind !== "deterministic";
        const value = delay ? delay.args[0] : transition.weight;
        const isInDef = isDensity || typeof value !== "number";
        if (timing.type === "GEN" && delay?.args.some((arg) => typeof arg !== "number"))
          refuse("general laws that count tokens");
        if (isInDef)
          definitions.push(
            `|${at + 1}`,
            isDensity ? String(timing.delay) : new DefWriter(names, refuse).expression(value),
          );
        const kind = timing.type === "GEN" ? GENERAL : 1 + levels.indexOf(levelOf(transition));
        const position = out.positionOf(transition);
        const fields = [
          isInDef ? IN_DEF : value,
          kind === GENERAL || servers === Infinity ? 0 : servers,
          kind,
          input.length,
          UPRIGHT,
        ];
        return [
          `${nameOf(transition)} ${fields.join(" ")} ${inches(position)} ${inches(position, LABEL_DROP)} ${inches(position, -LABEL_DROP)} 0`,
          ...arcLines(out, transition, "input"),
          `   ${output.length}`,
          ...arcLines(out, transition, "output"),
          `   ${inhibitor.length}`,
          ...arcLines(out, transition, "inhibitor"),
        ];
      });
    if (levels.length >= GENERAL) out.refuse(model, { [`${GENERAL} priorities or more`]: true });
    out.warnOfExtras(["label", "rotation"]);
    const lines = [
      "|0|",
      "|",
      `f 0 ${places.length} 0 ${transitions.length} ${levels.length} 0 0`,
      ...placeLines,
      ...levels.map((_, at) => `G${at + 1} 0.0 0.0 ${at + 1}`),
      ...transitionLines,
    ];
    const text = `${[...definitions, "|256", "%", "|"].join("\n")}\n`;
    return { ...out.finish(`${lines.join("\n")}\n`), companion: { extension: ".def", text } };
  },
};
