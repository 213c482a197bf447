import { hasAnyCapacity } from "../../model/flat/holdings.ts";
import { ALL_COLOURS, type FlatArc, type FlatPlace, NONE } from "../../model/flat/types.ts";
import type { SymmetricNet } from "../../model/flatten.ts";
import { ARC_KINDS, type Point } from "../../model/types.ts";
import { ExportBuilder, type Writer } from "../export-builder.ts";
import { versionFor } from "../native/version.ts";
import { writeNative } from "../native/write.ts";
import { parseXml } from "../xml.ts";
import { escapeXml, tag, XML_DECLARATION } from "../xml-writer.ts";
import { checksumOf, TOOL } from "./checksum.ts";
import { NotSymmetricError, SymmetricWriter, structured } from "./write-symmetric.ts";

const GRAMMAR = "http://www.pnml.org/version-2009/grammar";
/** Between the copies of an unfolded node. */
const STAGGER = 20;

function label(name: string, text: string | number): string {
  return tag(name, {}, tag("text", {}, escapeXml(String(text))));
}

/** The grammar's decimals have no exponent. */
function decimal(value: number): string {
  return Math.abs(value) < 1e15 ? String(Number(value.toFixed(1))) : String(BigInt(value));
}

function drawn(name: string, { x, y }: Point, copy: number): string {
  return (
    label("name", name) +
    tag(
      "graphics",
      {},
      tag("position", { x: decimal(x + STAGGER * copy), y: decimal(y + STAGGER * copy) }),
    )
  );
}

function unseen(
  out: ExportBuilder,
  name: string,
  features: Readonly<Record<string, boolean>>,
): void {
  for (const [feature, isUsed] of Object.entries(features))
    if (isUsed) out.warn(`Other tools will not see ${feature}`, name);
}

function warnOfPlace(out: ExportBuilder, place: FlatPlace): void {
  unseen(out, place.name, {
    queues: place.queue !== NONE,
    capacities: hasAnyCapacity(place),
    "departure orders": place.departure !== "any",
  });
}

function warnOfInhibitors(out: ExportBuilder, name: string): void {
  out.warn(
    'The ISO grammars have no inhibitor arcs, so a strict reader will refuse the file. They are written in the extension of GreatSPN, TINA and PIPE, as <type value="inhibitor"/>',
    name,
  );
}

/** Throws a `NotSymmetricError`. */
function symmetricPage(out: ExportBuilder, net: SymmetricNet, writer: SymmetricWriter): string[] {
  const { places } = out.net;
  const lines = places.map((place, at) => {
    warnOfPlace(out, place);
    return tag(
      "place",
      { id: `p${at}` },
      drawn(place.name, out.positionOf(place), 0) + writer.place(at, place),
    );
  });
  for (const [at, { transition, arcs }] of net.transitions.entries()) {
    const { name, modes } = transition;
    const [mode] = modes;
    if (modes.length > 1) throw new NotSymmetricError("modes");
    unseen(out, name, { "timing, weights and priorities": true });
    const condition = mode.guard === 1 ? "" : structured("condition", writer.condition(mode.guard));
    lines.push(
      tag("transition", { id: `t${at}` }, drawn(name, out.positionOf(transition), 0) + condition),
    );
    for (const kind of ARC_KINDS) {
      const inscribed = arcs.filter((arc) => arc.kind === kind);
      for (const place of new Set([...mode[kind], ...inscribed].map((arc) => arc.place))) {
        if (kind === "inhibitor") warnOfInhibitors(out, name);
        const [source, target] =
          kind === "output" ? [`t${at}`, `p${place}`] : [`p${place}`, `t${at}`];
        const inscription = writer.inscription(
          place,
          places[place],
          mode[kind].filter((arc) => arc.place === place),
          inscribed.flatMap((arc) => (arc.place === place ? arc.multiset : [])),
        );
        const bends = out
          .bendsOf(kind, places[place], transition)
          .map(({ x, y }) => tag("position", { x: decimal(x), y: decimal(y) }));
        const more =
          (bends.length > 0 ? tag("graphics", {}, bends) : "") +
          (kind === "inhibitor" ? tag("type", { value: kind }) : "");
        lines.push(tag("arc", { id: `a${lines.length}`, source, target }, inscription + more));
      }
    }
  }
  return lines;
}

/** The type of net, and what it holds: a symmetric net if PNML can say it so, and else the net unfolded. */
function standardPart(out: ExportBuilder, name: string): [type: string, content: string[]] {
  const page = (lines: readonly string[]): string => tag("page", { id: "page" }, lines);
  try {
    const writer = out.symmetric && new SymmetricWriter(out.symmetric);
    if (out.symmetric && writer)
      return [
        "symmetricnet",
        [page(symmetricPage(out, out.symmetric, writer)), writer.declarations()],
      ];
  } catch (error) {
    if (!(error instanceof NotSymmetricError)) throw error;
    out.warn(
      `PNML's symmetric nets have no ${error.message}, so other tools will see the net unfolded`,
      name,
    );
  }
  return ["ptnet", [page([...places(out), ...transitions(out)])]];
}

function places(out: ExportBuilder): string[] {
  return out.net.places.flatMap((place, at) => {
    const { name, holdings } = place;
    const position = out.positionOf(place);
    warnOfPlace(out, place);
    return holdings.map(({ colour, initial }, copy) => {
      const title =
        holdings.length > 1 ? `${name}.${out.net.colours[colour]?.name ?? "plain"}` : name;
      return tag(
        "place",
        { id: `p${at}_${colour}` },
        drawn(title, position, copy) + (initial ? label("initialMarking", initial) : ""),
      );
    });
  });
}

function transitions(out: ExportBuilder): string[] {
  let arcs = 0;
  const coloursOf = ({ place, colour }: FlatArc): number[] =>
    colour === ALL_COLOURS ? out.net.places[place].holdings.map((each) => each.colour) : [colour];
  return out.net.transitions.flatMap((transition, at) => {
    const position = out.positionOf(transition);
    return transition.modes.flatMap((mode, copy) => {
      const id = `t${at}_${copy}`;
      const { name } = transition;
      unseen(out, name, {
        "timing, weights and priorities": true,
        guards: mode.guard !== 1,
        "more than an arc of weight 1 where a multiplicity depends on the marking": ARC_KINDS.some(
          (kind) => mode[kind].some(({ count }) => typeof count !== "number"),
        ),
        "that an inhibitor arc adds up colours": mode.inhibitor.some(
          (arc) => arc.count !== 1 && coloursOf(arc).length > 1,
        ),
      });
      if (mode.inhibitor.length > 0) warnOfInhibitors(out, name);
      const lines = [
        tag(
          "transition",
          { id },
          drawn(transition.modes.length > 1 ? `${name}.${mode.name}` : name, position, copy),
        ),
      ];
      for (const kind of ARC_KINDS) {
        for (const arc of mode[kind].filter(({ count }) => count !== 0)) {
          const inscription =
            typeof arc.count === "number" && arc.count !== 1 ? label("inscription", arc.count) : "";
          const type = kind === "inhibitor" ? tag("type", { value: kind }) : "";
          for (const place of coloursOf(arc).map((colour) => `p${arc.place}_${colour}`)) {
            const [source, target] = kind === "output" ? [id, place] : [place, id];
            lines.push(tag("arc", { id: `a${arcs++}`, source, target }, inscription + type));
          }
        }
      }
      return lines;
    });
  });
}

/** The net as the standard can hold it, and the whole model in a block of our own. */
export const pnmlWriter: Writer = {
  name: "PNML",
  extension: ".pnml",
  summary:
    "Other tools see an untimed place/transition or symmetric net. Petriloom reads the whole model back.",
  write(model) {
    const out = new ExportBuilder(model, "PNML");
    const [type, content] = standardPart(out, model.name);
    const checksum = checksumOf(parseXml(tag("net", {}, content)));
    // These occur only inside JSON's strings, where an escape keeps them out of XML's way.
    const json = writeNative(model).replace(
      /[&<>\u007f-\u009f\uFFFE\uFFFF]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const whole = tag(
      "toolspecific",
      { tool: TOOL, version: versionFor(model.elements) },
      tag("model", { seal: checksum }, json),
    );
    const net = tag("net", { id: "net", type: `${GRAMMAR}/${type}` }, [
      label("name", model.name),
      ...content,
      whole,
    ]);
    return out.finish(`${XML_DECLARATION}${tag("pnml", { xmlns: `${GRAMMAR}/pnml` }, [net])}\n`);
  },
};
