import type { Named } from "../../model/flat/types.ts";
import { ARC_KINDS } from "../../model/types.ts";
import { ExportBuilder, type Writer } from "../export-builder.ts";
import { unless } from "../import-builder.ts";
import { tag, XML_DECLARATION } from "../xml-writer.ts";
import { ColourNames, ColourWriter } from "./colour-writer.ts";
import { FormulaWriter } from "./formula-writer.ts";
import { SCALE, TRANSITION_WIDTHS } from "./page.ts";
import { checkPlace, liftOf, namer, timingOf } from "./writing.ts";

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

export const pnproWriter: Writer = {
  name: "GreatSPN",
  extension: ".PNPRO",
  summary: "A net of immediate and race transitions, with its colour sets and its drawing.",
  write(model) {
    const out = new ExportBuilder(model, "GreatSPN");
    out.moveIntoView();
    const { places, transitions } = out.net;
    const nameOf = namer(out);
    const names = places.map(nameOf);
    const { symmetric } = out;
    const colours = symmetric && new ColourNames(symmetric, nameOf);
    const nodes = places.map((place, at) => {
      const domain = symmetric?.domains[at];
      checkPlace(out, place, domain !== undefined);
      return tag("place", {
        name: names[at],
        domain: domain && colours?.sets.get(domain.id),
        marking: domain ? colours?.marking(place, domain) : place.holdings[0].initial,
        ...drawing(out, place, 2),
      });
    });
    const lift = liftOf(transitions);
    const edges: string[] = [];
    for (const [at, unfolded] of transitions.entries()) {
      const coloured = symmetric?.transitions[at];
      const transition = coloured?.transition ?? unfolded;
      const name = nameOf(transition);
      const refuse = (feature: string): void => out.refuse(transition, { [feature]: true });
      const spell = colours
        ? new ColourWriter(colours, names, refuse)
        : new FormulaWriter(names, refuse);
      const [mode] = transition.modes;
      const timing = timingOf(transition, spell, out, lift, coloured);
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
        const inscribed = coloured?.arcs.filter((arc) => arc.kind === kind) ?? [];
        for (const place of new Set([...mode[kind], ...inscribed].map((arc) => arc.place))) {
          const [domain, listed] = [
            symmetric?.domains[place],
            mode[kind].filter((arc) => arc.place === place),
          ];
          const multisets = inscribed.flatMap((arc) => (arc.place === place ? arc.multiset : []));
          const mult =
            domain && spell instanceof ColourWriter
              ? spell.multiset(places[place], domain, listed, multisets)
              : unless(spell.count(listed[0].count), "1");
          const [tail, head] = kind === "output" ? [name, names[place]] : [names[place], name];
          edges.push(
            tag(
              "arc",
              {
                tail,
                head,
                kind: kind.toUpperCase(),
                mult,
              },
              out
                .bendsOf(kind, places[place], transition)
                .map(({ x, y }) => tag("point", { x: units(x), y: units(y) })),
            ),
          );
        }
      }
    }
    const bottom = [...places, ...transitions].reduce(
      (most, node) => Math.max(most, out.drawingOf(node) ? out.positionOf(node).y : 0),
      0,
    );
    nodes.push(...(colours?.declarations(Math.round(units(bottom)) + 4) ?? []));
    out.warnOfExtras([]);
    const name = model.name.trim() || "Net";
    const page = tag("gspn", { name }, [tag("nodes", {}, nodes), tag("edges", {}, edges)]);
    return out.finish(`${XML_DECLARATION}${tag("project", { name, version: 121 }, [page])}\n`);
  },
};
