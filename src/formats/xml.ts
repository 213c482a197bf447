import { SaxesParser } from "saxes";
import { ModelError } from "../model/problem.ts";

export const MAX_XML_DEPTH = 256;

export const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** Names are without their namespace prefix. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  text = "";

  constructor(
    readonly name: string,
    readonly line: number,
    private readonly attributes: ReadonlyMap<string, string>,
  ) {}

  /** The elements down a path of names. */
  all(...path: string[]): XmlElement[] {
    return path.reduce<XmlElement[]>(
      (found, name) =>
        found.flatMap(({ children }) => children.filter((child) => child.name === name)),
      [this],
    );
  }

  /** Trimmed. An empty one counts as absent. */
  get(attribute: string): string | undefined {
    return this.attributes.get(attribute)?.trim() || undefined;
  }

  require(attribute: string): string {
    return this.get(attribute) ?? this.fail(`has no ${attribute}.`);
  }

  /** Without a fallback it is required. */
  number(attribute: string, fallback?: number): number {
    if (fallback !== undefined && this.get(attribute) === undefined) return fallback;
    return this.numberIn(this.require(attribute), attribute);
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
  const open = [new XmlElement("", 0, new Map())];
  const refuse = (cause: string): never => {
    throw new ModelError(`Line ${parser.line}: the XML is broken: ${cause}`);
  };
  const addText = (piece: string): void => {
    if (piece.trim()) open[open.length - 1].text += piece;
  };
  parser.on("error", ({ message }) => refuse(message.replace(/^\d+:\d+: /, "")));
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_XML_DEPTH) refuse(`it nests more than ${MAX_XML_DEPTH} deep.`);
    const local = new Map(
      Object.entries(attributes).map(([key, value]) => [localName(key), value]),
    );
    const element = new XmlElement(localName(name), parser.line, local);
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  parser.on("text", addText);
  parser.on("cdata", addText);
  // Editors add blank lines before the declaration. Moving them behind it keeps the line numbers.
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1")).close();
  return open[0].children[0];
}
