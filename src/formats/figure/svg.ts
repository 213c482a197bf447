import { heightOf, widthOf } from "../../model/geometry/plane.ts";
import type { Writer } from "../export-builder.ts";
import { escapeXml, tag, XML_DECLARATION } from "../xml-writer.ts";
import { type Mark, type Picture, pathData, rounded } from "./marks.ts";
import { PRINT, pictureOf } from "./picture.ts";

/** From the middle of a line to its baseline, in ems. Many programs ignore `dominant-baseline`. */
const BASELINE = 0.32;

function element(mark: Mark): string {
  const { fill } = mark;
  const filled = {
    fill: fill?.colour ?? "none",
    "fill-opacity": fill && fill.opacity < 1 ? fill.opacity : undefined,
  };
  if (mark.kind === "text") {
    const attributes = {
      x: rounded(mark.x),
      y: rounded(mark.y + BASELINE * mark.size),
      "font-size": mark.size,
      "font-weight": mark.bold ? 600 : undefined,
      "text-anchor": mark.centred ? "middle" : undefined,
    };
    return tag("text", { ...attributes, ...filled }, escapeXml(mark.text));
  }
  const { path, stroke } = mark;
  const style = {
    ...filled,
    stroke: stroke?.colour,
    "stroke-width": stroke?.width,
    "stroke-dasharray": stroke?.dashes.join(" ") || undefined,
    "stroke-linejoin": stroke?.round ? "round" : undefined,
  };
  const [first] = path;
  if (path.length > 1 || first.kind !== "circle")
    return tag("path", { d: pathData(path), ...style });
  return tag("circle", {
    cx: rounded(first.x),
    cy: rounded(first.y),
    r: rounded(first.radius),
    ...style,
  });
}

export function svgOf({ title, box, marks }: Picture): string {
  const [width, height] = [widthOf(box), heightOf(box)].map(Math.ceil);
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `${rounded(box.minX)} ${rounded(box.minY)} ${width} ${height}`,
    "font-family": PRINT.font.replaceAll('"', "'"),
  };
  const content = [tag("title", {}, escapeXml(title)), ...marks.map(element)];
  return `${XML_DECLARATION}${tag("svg", attributes, content)}\n`;
}

export const svgWriter: Writer = {
  name: "SVG",
  extension: ".svg",
  summary: "The drawing with its initial marking, as shapes and text on a clear ground.",
  write(model, sheet) {
    const { picture, problems } = pictureOf(model, sheet);
    return { text: svgOf(picture), problems };
  },
};
