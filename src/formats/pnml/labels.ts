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

export function pointOf(element: XmlElement): Point {
  return { x: element.number("x"), y: element.number("y") };
}

/** PIPE lists the two ends of an arc among its points. */
export function bendsOf(arc: XmlElement): Point[] {
  return [...arc.all("graphics", "position"), ...arc.all("arcpath").slice(1, -1)].map(pointOf);
}
