import { listNames } from "../../model/flat/list-names.ts";
import { heightOf, widthOf } from "../../model/geometry/plane.ts";
import type { Problem } from "../../model/problem.ts";
import type { Point } from "../../model/types.ts";
import type { Writer } from "../export-builder.ts";
import { type Mark, type Paint, type Picture, rounded, type Segment } from "./marks.ts";
import { pictureOf } from "./picture.ts";

/** Points per pixel, which sets names in 9 pt. */
const POINTS = 0.75;
/** In points. TeX's lengths end at 16,383. */
const LONGEST_SIDE = 14_000;

const SPELLINGS = new Map([
  ...[..."{}$&#%_"].map((sign): [string, string] => [sign, `\\${sign}`]),
  ...Object.entries({
    "\\": "\\textbackslash{}",
    "^": "\\textasciicircum{}",
    "~": "\\textasciitilde{}",
    "<": "\\textless{}",
    ">": "\\textgreater{}",
    "|": "\\textbar{}",
    // These would join their neighbours in a ligature, or are commands under babel.
    '"': "\\texttt{\\char34}",
    "`": "\\textasciigrave{}",
    "-": "-{}",
    "…": "\\dots{}",
    "×": "$\\times$",
    "·": "$\\cdot$",
    "∞": "$\\infty$",
    "≤": "$\\leq$",
    "≥": "$\\geq$",
    ο: "$o$",
  }),
  ..."alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon varphi chi psi omega"
    .split(" ")
    .map((name, at): [string, string] => [String.fromCharCode(0x3b1 + at), `$\\${name}$`])
    .filter(([letter]) => letter !== "ο"),
]);

/** pdfLaTeX's default encoding lacks ą, þ, « and the like. LuaLaTeX and XeLaTeX need no other. */
const WIDER_ENCODING = "\\ifdefined\\Umathchar\\else\\fontencoding{T1}\\fi";
/** What pdfLaTeX cannot set even so. */
const UNKNOWN_TO_PDFLATEX = /[^ -\u017f€]|[ĦħĸĿŀŉŦŧſ]/;

/** Whatever the text holds, TeX prints it and runs none of it. */
function escapeTex(text: string): string {
  return [...text.replace(/\p{C}|\s/gu, " ")].map((each) => SPELLINGS.get(each) ?? each).join("");
}

class TikzFile {
  private readonly scale: number;
  private readonly colours = new Map<string, string>();

  constructor(private readonly picture: Picture) {
    const { box } = picture;
    this.scale = Math.min(POINTS, LONGEST_SIDE / Math.max(widthOf(box), heightOf(box)));
  }

  text(): string {
    const lines = this.picture.marks.map((mark) => this.command(mark));
    const colours = [...this.colours].map(
      ([colour, name]) => `\\definecolor{${name}}{HTML}{${colour.slice(1).toUpperCase()}}`,
    );
    return [
      "% Needs \\usepackage{tikz}. To set its width: \\resizebox{\\linewidth}{!}{\\input{FILE}}",
      "\\begin{tikzpicture}[x=1pt, y=1pt, inner sep=0pt]",
      ...[...colours, ...lines].map((line) => `  ${line}`),
      "\\end{tikzpicture}%\n",
    ].join("\n");
  }

  private length(pixels: number): number {
    return rounded(pixels * this.scale);
  }

  private point({ x, y }: Point): string {
    const { minX, maxY } = this.picture.box;
    return `(${this.length(x - minX)},${this.length(maxY - y)})`;
  }

  private paint(role: string, { colour, opacity }: Paint): string[] {
    if (!this.colours.has(colour)) this.colours.set(colour, `net${this.colours.size}`);
    return [
      `${role}=${this.colours.get(colour)}`,
      ...(opacity < 1 ? [`${role} opacity=${opacity}`] : []),
    ];
  }

  private segment(segment: Segment): string {
    switch (segment.kind) {
      case "close":
        return "-- cycle";
      case "move":
        return this.point(segment);
      case "line":
        return `-- ${this.point(segment)}`;
      case "circle":
        return `${this.point(segment)} circle[radius=${this.length(segment.radius)}]`;
      case "arc": {
        const [from, to] = [segment.from, segment.to].map((angle) =>
          rounded((-180 * angle) / Math.PI),
        );
        return `arc[start angle=${from}, end angle=${to}, radius=${this.length(segment.radius)}]`;
      }
    }
  }

  private command(mark: Mark): string {
    if (mark.kind === "text") {
      const size = Math.max(0.01, this.length(mark.size));
      const options = [
        `anchor=${mark.centred ? "mid" : "mid west"}`,
        ...this.paint("text", mark.fill),
        `font=${/[^ -~]/.test(escapeTex(mark.text)) ? WIDER_ENCODING : ""}\\sffamily${mark.bold ? "\\bfseries" : ""}\\fontsize{${size}}{${size}}\\selectfont`,
      ];
      return `\\node[${options.join(", ")}] at ${this.point(mark)} {${escapeTex(mark.text)}};`;
    }
    const { fill, stroke, path } = mark;
    const options = fill ? this.paint("fill", fill) : [];
    if (stroke) {
      options.push(...this.paint("draw", stroke), `line width=${this.length(stroke.width)}pt`);
      const [on, off] = stroke.dashes.map((each) => this.length(each));
      if (on) options.push(`dash pattern=on ${on}pt off ${off}pt`);
      if (stroke.round) options.push("line join=round");
    }
    return `\\path[${options.join(", ")}] ${path.map((each) => this.segment(each)).join(" ")};`;
  }
}

function scriptProblems({ marks }: Picture): Problem[] {
  const texts = new Set(marks.flatMap((mark) => (mark.kind === "text" ? mark.text : [])));
  const foreign = [...texts].filter((text) => UNKNOWN_TO_PDFLATEX.test(escapeTex(text)));
  const message = `pdfLaTeX lacks some letters of ${listNames(foreign)}. Use LuaLaTeX or XeLaTeX, with a font that has them.`;
  return foreign.length > 0 ? [{ severity: "warning", message }] : [];
}

export const tikzWriter: Writer = {
  name: "TikZ",
  extension: ".tex",
  alias: ".tikz",
  summary: "The drawing with its initial marking, as a tikzpicture to \\input in LaTeX.",
  write(model, sheet) {
    const { picture, problems } = pictureOf(model, sheet);
    return {
      text: new TikzFile(picture).text(),
      problems: [...problems, ...scriptProblems(picture)],
    };
  },
};
