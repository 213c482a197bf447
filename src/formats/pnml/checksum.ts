import type { XmlElement } from "../xml.ts";
import { labelOf } from "./labels.ts";
import { sheetsOf } from "./sheets.ts";

export const TOOL = "petriloom";

function outlineOf(element: XmlElement): unknown[] {
  const attributes = ["id", "name", "declaration", "refvariable", "value"].map((name) =>
    element.get(name),
  );
  return [element.name, attributes, element.children.map(outlineOf)];
}

/**
 * A checksum of the standard part of a net. Other tools keep our block when they edit the net, and
 * this tells that it is out of date. Files hold it as `seal`, so it must never change.
 */
export function checksumOf(net: XmlElement): string {
  let sum = 0;
  for (const object of sheetsOf(net).flatMap(({ objects }) => objects)) {
    if (!["place", "transition", "arc", "declaration"].includes(object.name)) continue;
    // Only a symmetric net has these.
    const structures = [object, ...object.children]
      .flatMap((label) => label.all("structure"))
      .map(outlineOf);
    const facts = JSON.stringify([
      ["id", "source", "target"].map((attribute) => object.get(attribute)),
      ["name", "initialMarking", "inscription"].map((label) => labelOf(object, label)),
      object.all("type").map((type) => type.get("value")),
      object.all("graphics", "position").map((point) => [point.number("x"), point.number("y")]),
      ...structures,
    ]);
    // FNV-1a per object, added up so that their order does not matter.
    let hash = 0x811c9dc5;
    for (let at = 0; at < facts.length; at++)
      hash = Math.imul(hash ^ facts.charCodeAt(at), 0x01000193);
    sum = (sum + hash) >>> 0;
  }
  return sum.toString(16);
}
