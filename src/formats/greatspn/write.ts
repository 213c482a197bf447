import type { Named } from "../../model/flat/types.ts";
import { ARC_KINDS } from "../../model/types.ts";
import { ExportBuilder, type Writer } from "../export-builder.ts";
import { tag, XML_DECLARATION } from "../xml-writer.ts";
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
  summary: "An uncoloured net of immediate and race transitions, with its drawing.",
  write(model) {
    const out = new ExportBuilder(model, "GreatSPN");
    out.moveIntoView();
    const { places, transitions } = out.net;
    const nameOf = namer(out);
    const names = places.map(nameOf);
    const nodes = places.map((place, at) => {
      checkPlace(out, place);
      return tag("place", {
        name: names[at],
        marking: place.holdings[0].initial,
        ...drawing(out, place, 2),
      });
    });
    const lift = liftOf(transitions);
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
