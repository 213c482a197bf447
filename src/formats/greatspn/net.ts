import { ModelError } from "../../model/problem.ts";
import { bisected } from "../bisect.ts";
import { MissingFile } from "../companion.ts";
import { decode } from "../decode.ts";
import type { Format } from "../format.ts";
import { ImportBuilder, listEach } from "../import-builder.ts";
import { XmlElement } from "../xml.ts";
import { modernise, readDef } from "./def.ts";
import { Lines } from "./lines.ts";
import { PageReader } from "./page.ts";

const TEMPLATE = -7134;
export const IN_DEF = -510;
const ON_NEXT_LINE = "*";
export const GENERAL = 127;
export const FIRST_PARAMETER = 20000;
/** PNPRO's units per inch, the unit here. */
export const UNITS = 6;
const DEGREES = [90, 0, 135, 45];

/** The net is restated as a PNPRO page, so that both formats are understood alike. */
export const netDef: Format = {
  name: "GreatSPN .net",
  recognises: ({ text }) => /^\s*\|0\|/.test(text),
  read({ text }, { fileName = "Net", companion }) {
    const name = fileName.replace(/\.net$/i, "");
    const [defName, disName] = [".def", ".dis"].map(
      (ending) => name + (fileName.endsWith(".NET") ? ending.toUpperCase() : ending),
    );
    const bytes = companion?.(defName);
    const def = bytes && readDef(decode(bytes));
    if (def?.hasColours)
      throw new ModelError(
        `${defName} makes this a coloured (symmetric) net, which cannot be read. Unfold it in GreatSPN first.`,
      );
    const into = new ImportBuilder();
    const lines: Lines = new Lines(text);
    const page = new NetFile(lines, into, (position) => {
      if (!def) throw new MissingFile(defName);
      return (
        def.expressions.get(position) ??
        lines.fail(`${defName} has no expression for transition ${position}.`)
      );
    }).page(name);
    const reader = new PageReader(page, new Map(), into, "def");
    reader.read();
    reader.readMeasures(def?.measures ?? []);
    const dis = companion?.(disName);
    const listed =
      dis &&
      decode(dis)
        .match(/^[ \t]*\S+/gm)
        ?.map((first) => first.trim());
    if (listed)
      into.warn(
        `The laws and memory that ${disName} gives for GreatSPN's simulators are left out: ${listEach(listed)}.`,
      );
    return { ...into.finish(name), absent: def ? undefined : defName };
  },
};

interface Input {
  readonly place: string;
  readonly mult: string | number;
}

/** The total rate, where `rates` are those for the enabling degrees from 1 on. */
function loadDependent(rates: readonly (string | number)[], inputs: readonly Input[]): string {
  const reaches = (degree: number): string =>
    inputs.map(({ place, mult }) => `#"${place}" >= ${degree} * (${mult})`).join(" && ") || "False";
  return bisected(
    rates.length,
    (at) => String(rates[at]),
    (at, upper, lower) => `If[${reaches(at + 1)}, ${upper}, ${lower}]`,
  );
}

class NetFile {
  private readonly nodes: XmlElement[] = [];
  private readonly arcs: XmlElement[] = [];
  private readonly taken = new Set<string>();
  private wholes: string[] = [];
  private places: string[] = [];
  private reals: string[] = [];
  private priorities: number[] = [];

  constructor(
    private readonly lines: Lines,
    private readonly into: ImportBuilder,
    private readonly expressionOf: (position: number) => string,
  ) {}

  page(name: string): XmlElement {
    const { lines } = this;
    lines.next();
    while (!lines.next().fields[0].startsWith("|"));
    lines.next();
    const [wholes, places, reals, transitions, groups] = [1, 2, 3, 4, 5].map((at) =>
      lines.number(at),
    );
    this.wholes = lines.records(wholes, () => this.parameter("INTEGER"));
    this.places = lines.records(places, () => this.place());
    this.reals = lines.records(reals, () => this.parameter("REAL"));
    this.priorities = lines.records(groups, () => lines.number(3));
    let position = 0;
    lines.records(transitions, () => this.transition(++position));
    return this.element("gspn", { name }, [
      this.element("nodes", {}, this.nodes),
      this.element("edges", {}, this.arcs),
    ]);
  }

  private element(
    name: string,
    attributes: Record<string, string | number>,
    children: readonly XmlElement[] = [],
    line = this.lines.line,
  ): XmlElement {
    const element = new XmlElement(name, line, Object.entries(attributes).flat().map(String));
    element.children = children;
    return element;
  }

  /** Without its tags. Names may repeat here, but not in a model. */
  private name(): string {
    const [wanted] = this.lines.fields[0].replaceAll('"', "'").split("|");
    let name = wanted;
    while (this.taken.has(name)) name = `${name}_${this.taken.size}`;
    if (name !== wanted)
      this.into.warn(`The name ${wanted} repeats on line ${this.lines.line}, and becomes ${name}.`);
    this.taken.add(name);
    return name;
  }

  private pick<T>(list: readonly T[], position: number, what: string): T {
    return list[position - 1] ?? this.lines.fail(`there is no ${what} ${position}.`);
  }

  private real(value: number): string | number {
    return value < 0 ? this.pick(this.reals, -value, "real parameter") : value;
  }

  private point(field: number, left = 0, up = 0): { x: number; y: number } {
    return {
      x: this.lines.number(field) * UNITS - left,
      y: this.lines.number(field + 1) * UNITS - up,
    };
  }

  /** Returns its name as an expression. Here a name may hold signs. */
  private parameter(type: string): string {
    const name = this.name();
    const value = this.lines.number(1);
    this.nodes.push(
      value === TEMPLATE
        ? this.element("template", { name, type })
        : this.element("constant", { name, consttype: type, value }),
    );
    return `"${name}"`;
  }

  private place(): string {
    const { lines } = this;
    const name = this.name();
    if (lines.trailer(6))
      lines.fail(
        `place ${name} makes this a coloured (symmetric) net, which cannot be read. Unfold it in GreatSPN first.`,
      );
    const tokens = lines.number(1);
    const marking = tokens < 0 ? this.pick(this.wholes, -tokens, "integer parameter") : tokens;
    this.nodes.push(this.element("place", { name, marking, ...this.point(2, 1, 1) }));
    return name;
  }

  private transition(position: number): void {
    const { lines } = this;
    const name = this.name();
    const [servers, kind, inputs, orientation] = [2, 3, 4, 5].map((at) => lines.number(at));
    const { line } = lines;
    const corner = this.point(6, kind === 0 || kind === GENERAL ? 0.45 : 0.15, 1);
    const guard = modernise(lines.trailer(12).replace(/^\[(.*)\]$/, "$1"));
    const source =
      lines.fields[1] === ON_NEXT_LINE
        ? modernise(lines.next().fields.join(" "))
        : lines.number(1) === IN_DEF && this.expressionOf(position);
    if (source && /^\s*gd\s/.test(source))
      lines.fail(`transition ${name} has a law in the old "gd" form, which cannot be read.`);
    const value = source === false ? this.real(lines.number(1)) : source;
    const isImmediate = kind !== 0 && kind !== GENERAL;
    const timing: Record<string, string | number> = isImmediate
      ? { type: "IMM", weight: value, priority: this.pick(this.priorities, kind, "priority group") }
      : kind === GENERAL
        ? { type: "GEN", delay: source === false ? `I[${value}]` : value }
        : { type: "EXP", delay: value, nservers: servers || "Infinite" };
    const attributes = {
      name,
      ...timing,
      ...corner,
      rotation: ((DEGREES[orientation] ?? 0) * Math.PI) / 180,
      guard,
    };
    const further = lines.records(Math.max(0, -servers - 1), () => this.real(lines.number(0)));
    const fed = lines.records(inputs, () => this.arc(name, "INPUT"));
    const table = servers < 0 &&
      kind === 0 && { delay: loadDependent([value, ...further], fed), nservers: 1 };
    this.nodes.push(this.element("transition", { ...attributes, ...table }, [], line));
    for (const arcKind of ["OUTPUT", "INHIBITOR"])
      lines.records(lines.next().number(0), () => this.arc(name, arcKind));
  }

  private arc(transition: string, kind: string): Input {
    const { lines } = this;
    // A negative count only marks an arc that is drawn broken.
    const count = Math.abs(lines.number(0));
    const mult =
      lines.trailer(3) ||
      (count < FIRST_PARAMETER
        ? count
        : this.pick(this.wholes, count - FIRST_PARAMETER + 1, "integer parameter"));
    const place = this.pick(this.places, lines.number(1), "place");
    const points = lines.records(lines.number(2), () => this.element("point", this.point(0)));
    const [tail, head] = kind === "OUTPUT" ? [transition, place] : [place, transition];
    this.arcs.push(
      this.element(
        "arc",
        { kind, mult, tail, head },
        kind === "OUTPUT" ? points : points.reverse(),
      ),
    );
    return { place, mult };
  }
}
