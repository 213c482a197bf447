import type { Point } from "../../model/types.ts";
import type { XmlElement } from "../xml.ts";

/** The standard puts a label's content in `text`, and PIPE in `value`. */
export function labelOf(element: XmlElement, name: string): string | undefined {
  const [label] = element.all(name);
  const content = label?.children.find((child) => child.name === "text" || child.name === "value");
  return (content ?? label)?.text.trim() || undefined;
}

/** The annotations that a tool has put on an element. */
export function blockOf(element: XmlElement, tool: string): XmlElement | undefined {
  return element.all("toolspecific").find((block) => block.get("tool") === tool);
}

export function wholeNumber(element: XmlElement, text: string, what: string): number {
  const value = element.numberIn(text, what);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  return element.fail(`has ${what} ${text}, which must be a whole number, 0 or more.`);
}

/** Undefined unless both coordinates are numbers. */
export function pointOf(element: XmlElement | undefined): Point | undefined {
  const [x, y] = [element?.layout("x"), element?.layout("y")];
  return x === undefined || y === undefined ? undefined : { x, y };
}

/** PIPE lists the two ends of an arc among its points. */
export function bendsOf(arc: XmlElement): Point[] {
  const points = [...arc.all("graphics", "position"), ...arc.all("arcpath").slice(1, -1)];
  return points.flatMap((point) => pointOf(point) ?? []);
}

/** No arc can lead to an object whose id is empty, but it is still part of the net. */
export function idOf(object: XmlElement): string {
  return object.get("id") ?? labelOf(object, "name") ?? `${object.name} ${object.line}`;
}

/** The plain tokens that SNAKES's elements hold; NaN if they hold anything else. */
function snakesTokens({ name, children }: XmlElement): number {
  if (name === "token") return 1;
  if (
    !["multiset", "multiarc", "value", "item"].includes(name) ||
    (name === "value" && children.length === 0)
  )
    return Number.NaN;
  const times = children.find((child) => child.name === "multiplicity");
  const parts = children.filter((child) => child !== times).map(snakesTokens);
  return Number(times?.text ?? 1) * parts.reduce((sum, part) => sum + part, 0);
}

/** As `labelOf`, for a label that bears on what the net does: one whose content is not understood is refused. */
export function meaningOf(element: XmlElement, name: string): string | undefined {
  const text = labelOf(element, name);
  const content = element.all(name)[0]?.children.filter((child) => {
    const isBlank = ["text", "value"].includes(child.name) && child.children.length === 0;
    return !isBlank && child.name !== "graphics" && child.name !== "toolspecific";
  });
  if (text !== undefined || !content?.length) return text ?? element.all(name)[0]?.get("value");
  const tokens = content.map(snakesTokens).reduce((sum, part) => sum + part);
  if (!Number.isNaN(tokens)) return String(tokens);
  return element.fail(
    `has a label <${name}> that holds <${content[0].name}>, which cannot be read. Of the tokens and inscriptions of SNAKES, only plain ones can.`,
  );
}

/** Storm writes it as PIPE writes a marking. 0, or Storm's -1, is no limit. */
export function capacityOf(place: XmlElement): number {
  const text = (meaningOf(place, "capacity") ?? "0").replace(/^Default\s*,\s*/, "");
  return text === "-1" ? 0 : wholeNumber(place, text, "capacity");
}
