// Knows the files of tools that Petriloom cannot read, so as to name them and the way in.

import type { Source } from "./format.ts";

const REDRAW = "There is no way to bring it in but to draw it anew.";

interface OtherTool {
  readonly name: string;
  /** Of its XML, or else a pattern of its text. */
  readonly sign: readonly string[] | RegExp;
  readonly advice: string;
}

const TOOLS: readonly OtherTool[] = [
  {
    name: "JMT",
    sign: ["archive", "sim", "jmodel"],
    advice:
      "If it holds only places and transitions, export it from JSIMgraph as PNML, which brings the net without its timing.",
  },
  { name: "Oris", sign: ["tpn-editor"], advice: REDRAW },
  {
    name: "TimeNET",
    sign: ["net"],
    advice: "Export it from TimeNET as PNML, if your version can.",
  },
  { name: "Snoopy", sign: ["Snoopy"], advice: "Export it from Snoopy as PNML." },
  {
    name: "CPN Tools",
    sign: ["workspaceElements"],
    advice: `Its inscriptions are ML programs. ${REDRAW}`,
  },
  {
    name: "ANDL",
    sign: /^[ \t]*(col)?[a-z]*pn\s*\[[^\]\n]*\]\s*\{/m,
    advice: "Open it in Snoopy, and export it as PNML.",
  },
  {
    name: "LoLA",
    sign: /^[ \t]*PLACE\b/m,
    advice: "Convert it to PNML with the tool petri of the Petri Net API.",
  },
  {
    name: "TINA (.net)",
    sign: /^[ \t]*(tr .*->|pl .*\(\d+[KM]?\))/m,
    advice:
      "Convert it with TINA's ndrio: ndrio -pnml FILE.net OUT.pnml. The .net files that Petriloom reads are GreatSPN's.",
  },
  {
    name: "TINA (.ndr)",
    sign: /^[pt] -?\d+(\.\d+)? -?\d+(\.\d+)? \S/m,
    advice: "Convert it with TINA's ndrio: ndrio -pnml FILE.ndr OUT.pnml.",
  },
];

/** So much of a text is looked at. */
const START = 20_000;

export function otherToolRefusal({ root, text }: Source): string | undefined {
  const start = text.slice(0, START);
  const tool = TOOLS.find(({ name, sign }) => {
    if (sign instanceof RegExp) return !root && sign.test(start);
    // QPME's root is a net too.
    return (
      sign.includes(root?.name ?? "") && (name !== "TimeNET" || root?.get("netclass") !== undefined)
    );
  });
  return tool && `This is a file of ${tool.name}, which Petriloom cannot read. ${tool.advice}`;
}
