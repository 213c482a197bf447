import { type FlatTransition, type Named, NONE, PLAIN } from "../../model/flat/types.ts";
import { ARC_KINDS } from "../../model/types.ts";
import { ExportBuilder, type Writer } from "../export-builder.ts";
import { tag, XML_DECLARATION } from "../xml-writer.ts";
import { FormulaWriter } from "./formula-writer.ts";
import { SCALE, TRANSITION_WIDTHS } from "./page.ts";

const RESERVED =
  `True False when ever Infinite in is clock agent enum ordered unordered circular Act All
Card CN Subclass If Min Max Mod Pow Fract Factorial Abs Sin Cos Tan Asin Acos Atan Exp Log Sqrt Ceil
Floor Round Binomial PROB_TA Call FBA FromList FromTable FromTimeTable`.split(/\s/);

/** GreatSPN's names are identifiers, unique among all nodes. */
function namer(out: ExportBuilder): (node: Named) => string {
  const taken = new Set(RESERVED);
  return ({ name }) => {
    let spelt = name.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
    while (taken.has(spelt)) spelt += `_${taken.size}`;
    taken.add(spelt);
    if (spelt !== name)
      out.warn(
        "Names are changed to plain letters, digits and _, and away from GreatSPN's own words",
        name,
      );
    return spelt;
  };
}

function units(pixels: number): number {
  return Number((pixels / SCALE).toFixed(4));
}

/** GreatSPN places a node by its top left corner. */
function drawing(
  out: ExportBuilder,
  named: Named,
  width: number,
): Record<string, number | undefined> {
  const { x, y } = out.positionOf(named);
  const node = out.drawingOf(named);
  const degrees = node?.type === "transition" ? node.rotation : undefined;
  return {
    x: units(x - (SCALE * width) / 2),
    y: units(y - SCALE),
    "label-x": node?.label && units(node.label.x),
    "label-y": node?.label && units(node.label.y),
    rotation: degrees && (degrees * Math.PI) / 180,
  };
}

/** `lift` raises the priorities so that the lowest is at least 1. */
function timingOf(
  transition: FlatTransition,
  spell: FormulaWriter,
  out: ExportBuilder,
  lift: number,
): { type: string } & Record<string, string | number | undefined> {
  const { kind, servers, modes } = transition;
  const { delay, input } = modes[0];
  out.refuse(transition, {
    "three-phase transitions": kind === "three-phase",
    modes: modes.length > 1,
  });
  if (!delay)
    return {
      type: "IMM",
      priority: transition.priority + lift,
      weight: spell.number(transition.weight),
    };
  const isExponential = delay.kind === "exponential";
  const isFixed = delay.args.every((arg) => typeof arg === "number");
  out.refuse(transition, {
    "shifted delays": delay.shift !== 0,
    "age memory": transition.ageMemory && !isExponential,
    "several servers, unless the rate is fixed and there is an input":
      servers !== 1 && !(isExponential && isFixed && input.length > 0),
  });
  if (!isExponential && !isFixed)
    out.warn("GreatSPN's solvers take no general law that counts tokens", transition.name);
  if (!isExponential) return { type: "GEN", delay: spell.density(delay) };
  return {
    type: "EXP",
    delay: spell.number(delay.args[0]),
    nservers: servers === Infinity ? "Infinite" : servers,
  };
}

export const pnproWriter: Writer = {
  name: "GreatSPN",
  extension: ".PNPRO",
  summary: "An uncoloured net of immediate and race transitions, with its drawing.",
  write(model) {
    const out = new ExportBuilder(model, "GreatSPN");
    const { places, transitions } = out.net;
    const nameOf = namer(out);
    const names = places.map(nameOf);
    const nodes = places.map((place, at) => {
      out.refuse(place, {
        colours: place.holdings.some(({ colour }) => colour !== PLAIN),
        queues: place.queue !== NONE,
        capacities: [place, ...place.holdings].some(({ capacity }) => capacity < Infinity),
        "departure orders": place.departure !== "any",
      });
      return tag("place", {
        name: names[at],
        marking: place.holdings[0].initial,
        ...drawing(out, place, 2),
      });
    });
    const lift = transitions.reduce(
      (most, { kind, priority }) => (kind === "immediate" ? Math.max(most, 1 - priority) : most),
      0,
    );
    const edges: string[] = [];
    for (const transition of transitions) {
      const name = nameOf(transition);
      const spell = new FormulaWriter(names, (feature) =>
        out.refuse(transition, { [feature]: true }),
      );
      const [mode] = transition.modes;
      const timing = timingOf(transition, spell, out, lift);
      const guard = mode.guard === 1 ? undefined : spell.condition(mode.guard);
      nodes.push(
        tag("transition", {
          name,
          ...timing,
          guard,
          ...drawing(out, transition, TRANSITION_WIDTHS.get(timing.type) ?? 0),
        }),
      );
      for (const kind of ARC_KINDS) {
        for (const { place, count } of mode[kind]) {
          const [tail, head] = kind === "output" ? [name, names[place]] : [names[place], name];
          edges.push(
            tag(
              "arc",
              {
                tail,
                head,
                kind: kind.toUpperCase(),
                mult: count === 1 ? undefined : spell.count(count),
              },
              out
                .bendsOf(kind, places[place], transition)
                .map(({ x, y }) => tag("point", { x: units(x), y: units(y) })),
            ),
          );
        }
      }
    }
    out.warnOfExtras([]);
    const name = model.name.trim() || "Net";
    const page = tag("gspn", { name }, [tag("nodes", {}, nodes), tag("edges", {}, edges)]);
    return out.finish(`${XML_DECLARATION}${tag("project", { name, version: 121 }, [page])}\n`);
  },
};
