import { SaxesParser } from "saxes";
import { NUMBER } from "../expression/number.ts";
import { ModelError } from "../model/problem.ts";

const MAX_XML_DEPTH = 256;
const MAX_COORDINATE = 1e15;

const NO_CHILDREN: readonly XmlElement[] = [];
const NO_ATTRIBUTES: readonly string[] = [];

/** Names are without their namespace prefix. */
export class XmlElement {
  children = NO_CHILDREN;
  text = "";

  constructor(
    readonly name: string,
    readonly line: number,
    /** Names and values in turn. A map for each element would double the memory of a large file. */
    private readonly attributes: readonly string[],
  ) {}

  /** The elements down a path of names. */
  all(...path: string[]): XmlElement[] {
    let found: XmlElement[] = [this];
    for (const name of path) {
      const parents = found;
      found = [];
      for (const { children } of parents)
        for (const child of children) if (child.name === name) found.push(child);
    }
    return found;
  }

  /** Trimmed. An empty one counts as absent. */
  get(attribute: string): string | undefined {
    const { attributes } = this;
    for (let at = 0; at < attributes.length; at += 2)
      if (attributes[at] === attribute) return attributes[at + 1].trim() || undefined;
    return undefined;
  }

  require(attribute: string): string {
    return this.get(attribute) ?? this.fail(`has no ${attribute}.`);
  }

  /** Without a fallback it is required. */
  number(attribute: string, fallback?: number): number {
    if (fallback !== undefined && this.get(attribute) === undefined) return fallback;
    return this.numberIn(this.require(attribute), attribute);
  }

  /** A number that bears on the drawing alone, so that a bad one is no reason to refuse the net. */
  layout(attribute: string): number | undefined {
    const value = Number(this.get(attribute)?.replace(",", "."));
    return Math.abs(value) <= MAX_COORDINATE ? value : undefined;
  }

  /** `what` names the text in the error. */
  numberIn(text: string, what: string): number {
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    const hint = /\d,\d/.test(text) ? " Write decimals with a point." : "";
    return this.fail(`has ${what} "${text}", which is not a number.${hint}`);
  }

  /** `text` follows the element's name. */
  fail(text: string): never {
    const name = this.get("name") ?? this.get("id");
    throw new ModelError(`Line ${this.line}: ${this.name}${name ? ` ${name}` : ""} ${text}`);
  }
}

/** Entities other than XML's own five are refused, never expanded or fetched. */
export function parseXml(text: string): XmlElement {
  const parser = new SaxesParser();
  const open = [new XmlElement("", 0, NO_ATTRIBUTES)];
  /** The children so far of every open element, and where those of each begin. */
  const waiting: XmlElement[] = [];
  const starts: number[] = [];
  const names = new Map<string, string>();
  const localName = (name: string): string => {
    if (!names.has(name)) names.set(name, name.slice(name.indexOf(":") + 1));
    return names.get(name) as string;
  };
  const refuse = (cause: string): never => {
    throw new ModelError(`Line ${parser.line}: the XML is broken: ${cause}`);
  };
  const addText = (piece: string): void => {
    const element = open[open.length - 1];
    if (element.text || piece.trim()) element.text += piece;
  };
  parser.on("error", ({ message }) => refuse(message.replace(/^\d+:\d+: /, "")));
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_XML_DEPTH) refuse(`it nests more than ${MAX_XML_DEPTH} deep.`);
    const list: string[] = [];
    for (const key in attributes) list.push(localName(key), attributes[key]);
    // A copy has no spare room.
    const kept = list.length > 0 ? list.slice() : NO_ATTRIBUTES;
    const element = new XmlElement(localName(name), parser.line, kept);
    starts.push(waiting.push(element));
    open.push(element);
  });
  parser.on("closetag", () => {
    const [element, children] = [open.pop(), waiting.splice(starts.pop() ?? 0)];
    if (element && children.length > 0) element.children = children;
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  // Editors add blank lines before the declaration. Moving them behind it keeps the line numbers.
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1")).close();
  return waiting[0];
}
