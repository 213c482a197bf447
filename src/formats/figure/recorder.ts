import type { Context2D } from "../../drawing/paint/graphics.ts";
import { textWidth } from "../../drawing/scene/captions.ts";
import { type Box, boxAround, boxAt, distance, grown, union } from "../../model/geometry/plane.ts";
import type { Point } from "../../model/types.ts";
import { type Mark, onCircle, type Paint, type Segment } from "./marks.ts";

const QUARTER = Math.PI / 2;
/** `textWidth` errs on the generous side by about this much. */
const TIGHTER = 0.92;

interface Frame extends Point {
  readonly angle: number;
  readonly dashes: readonly number[];
  /** Text is cut where it would pass this. */
  readonly right: number;
}

/** From `#rrggbb`, `rgb()` or `rgba()`. */
function paintOf(style: Context2D["fillStyle"]): Paint {
  const text = String(style);
  if (!text.startsWith("rgb"))
    return { colour: /^#[\da-f]{6}$/i.test(text) ? text : "#000000", opacity: 1 };
  const [red, green, blue, opacity = 1] = text
    .replace(/[rgba()]/g, "")
    .split(",")
    .map(Number);
  const digits = [red, green, blue].map((value) => value.toString(16).padStart(2, "0"));
  return { colour: `#${digits.join("")}`, opacity };
}

function boxOf(path: readonly Segment[]): Box {
  return boxAround(
    path.flatMap((segment) => {
      if (segment.kind === "close") return [];
      const reach = "radius" in segment ? segment.radius : 0;
      return [-reach, reach].map((step) => ({ x: segment.x + step, y: segment.y + step }));
    }),
  );
}

/** A drawing context that records what the canvas's painters draw, as plain marks. */
export class Recorder implements Context2D {
  readonly marks: Mark[] = [];
  box: Box | undefined;
  fillStyle: Context2D["fillStyle"] = "#000000";
  strokeStyle: Context2D["strokeStyle"] = "#000000";
  font = "400 10px";
  lineJoin: Context2D["lineJoin"] = "miter";
  lineWidth = 1;
  textAlign: Context2D["textAlign"] = "left";
  textBaseline: Context2D["textBaseline"] = "middle";
  private frame: Frame = { x: 0, y: 0, angle: 0, dashes: [], right: Infinity };
  private path: Segment[] = [];
  private readonly saved: object[] = [];

  save(): void {
    const { fillStyle, strokeStyle, font, lineJoin, lineWidth, textAlign, frame } = this;
    this.saved.push({ fillStyle, strokeStyle, font, lineJoin, lineWidth, textAlign, frame });
  }

  restore(): void {
    Object.assign(this, this.saved.pop());
  }

  translate(x: number, y: number): void {
    this.frame = { ...this.frame, ...this.at(x, y) };
  }

  rotate(angle: number): void {
    this.frame = { ...this.frame, angle: this.frame.angle + angle };
  }

  setLineDash(dashes: number[]): void {
    this.frame = { ...this.frame, dashes };
  }

  /** Only the text of notes is clipped, and only a long word can reach the edge. */
  clip(): void {
    this.frame = { ...this.frame, right: boxOf(this.path).maxX };
  }

  beginPath(): void {
    this.path = [];
  }

  closePath(): void {
    this.path.push({ kind: "close" });
  }

  moveTo(x: number, y: number): void {
    this.path.push({ kind: "move", ...this.at(x, y) });
  }

  lineTo(x: number, y: number): void {
    this.path.push({ kind: this.path.length > 0 ? "line" : "move", ...this.at(x, y) });
  }

  arc(x: number, y: number, radius: number, from: number, to: number): void {
    const [centre, { angle }] = [this.at(x, y), this.frame];
    if (to - from > 2 * Math.PI - 1e-6) {
      if (this.path.at(-1)?.kind === "move") this.path.pop();
      this.path.push({ kind: "circle", ...centre, radius });
      return;
    }
    if (!(to > from)) return;
    const start = onCircle(centre, radius, from + angle);
    const last = this.path.at(-1);
    if (!last || last.kind === "close" || distance(last, start) > 1e-6)
      this.path.push({ kind: last ? "line" : "move", ...start });
    this.path.push({ kind: "arc", ...centre, radius, from: from + angle, to: to + angle });
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.roundRect(x, y, width, height, 0);
  }

  roundRect(x: number, y: number, width: number, height: number, wanted: number): void {
    const radius = Math.max(0, Math.min(wanted, width / 2, height / 2));
    const [left, top] = [x + radius, y + radius];
    const [right, bottom] = [x + width - radius, y + height - radius];
    this.moveTo(x, top);
    const corners = [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ];
    corners.forEach(([across, down], at) => {
      if (radius > 0) this.arc(across, down, radius, (at - 2) * QUARTER, (at - 1) * QUARTER);
      else if (at > 0) this.lineTo(across, down);
    });
    this.closePath();
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    const { path } = this;
    this.beginPath();
    this.rect(x, y, width, height);
    this.fill();
    this.path = path;
  }

  fill(): void {
    if (this.path.length === 0) return;
    this.add({ kind: "shape", path: this.path, fill: paintOf(this.fillStyle) }, boxOf(this.path));
  }

  /** The edge of what was just filled joins it as one mark. */
  stroke(): void {
    const { path, lineWidth: width, marks } = this;
    if (path.length === 0) return;
    const last = marks.at(-1);
    const fill =
      last?.kind === "shape" && last.path === path && !last.stroke ? last.fill : undefined;
    if (fill) marks.pop();
    const round = this.lineJoin === "round";
    const stroke = { ...paintOf(this.strokeStyle), width, dashes: this.frame.dashes, round };
    this.add({ kind: "shape", path, fill, stroke }, grown(boxOf(path), width / 2));
  }

  measureText(text: string): { width: number } {
    return { width: TIGHTER * textWidth(text, this.size) };
  }

  fillText(whole: string, x: number, y: number): void {
    const [at, { size }] = [this.at(x, y), this];
    const share = (this.frame.right - at.x) / this.measureText(whole).width;
    const letters = [...whole];
    const text = share < 1 ? letters.slice(0, Math.max(0, letters.length * share)).join("") : whole;
    if (text.trim() === "") return;
    const centred = this.textAlign === "center";
    const bold = Number.parseInt(this.font, 10) > 500;
    const half = textWidth(text, size) / 2;
    this.add(
      { kind: "text", ...at, text, size, bold, centred, fill: paintOf(this.fillStyle) },
      boxAt({ x: centred ? at.x : at.x + half, y: at.y }, half, 0.65 * size),
    );
  }

  private get size(): number {
    return Number.parseFloat(this.font.split(" ")[1]);
  }

  private at(x: number, y: number): Point {
    const { frame } = this;
    const [cos, sin] = [Math.cos(frame.angle), Math.sin(frame.angle)];
    return { x: frame.x + x * cos - y * sin, y: frame.y + x * sin + y * cos };
  }

  private add(mark: Mark, box: Box): void {
    this.marks.push(mark);
    this.box = this.box ? union(this.box, box) : box;
  }
}
