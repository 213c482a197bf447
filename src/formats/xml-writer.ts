export type Attributes = Readonly<Record<string, string | number | undefined>>;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** The characters that XML cannot hold become U+FFFD. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** `content` is markup. A list of it takes a line each. */
export function tag(
  name: string,
  attributes: Attributes,
  content: string | readonly string[] = "",
): string {
  const start = Object.entries(attributes).reduce(
    (text, [key, value]) =>
      value === undefined ? text : `${text} ${key}="${escapeXml(String(value))}"`,
    name,
  );
  if (content.length === 0) return `<${start}/>`;
  return `<${start}>${typeof content === "string" ? content : `\n${content.join("\n")}\n`}</${name}>`;
}
