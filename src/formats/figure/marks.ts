import type { Box } from "../../model/geometry/plane.ts";
import type { Point } from "../../model/types.ts";

export interface Paint {
  /** `#rrggbb`. */
  readonly colour: string;
  readonly opacity: number;
}

/** Angles are in radians, clockwise from the east. An arc starts where the path stands. */
export type Segment =
  | ({ readonly kind: "move" | "line" } & Point)
  | ({
      readonly kind: "arc";
      readonly radius: number;
      readonly from: number;
      readonly to: number;
    } & Point)
  | ({ readonly kind: "circle"; readonly radius: number } & Point)
  | { readonly kind: "close" };

export interface Stroke extends Paint {
  readonly width: number;
  readonly dashes: readonly number[];
  readonly round: boolean;
}

export interface Shape {
  readonly kind: "shape";
  readonly path: readonly Segment[];
  readonly fill?: Paint;
  readonly stroke?: Stroke;
}

/** Placed by the middle of its height. */
export interface Text extends Point {
  readonly kind: "text";
  readonly text: string;
  readonly size: number;
  readonly bold: boolean;
  readonly centred: boolean;
  readonly fill: Paint;
}

export type Mark = Shape | Text;

/** A sheet as the canvas paints it, back to front. The box holds all the ink. */
export interface Picture {
  readonly title: string;
  readonly box: Box;
  readonly marks: readonly Mark[];
}

export function onCircle({ x, y }: Point, radius: number, angle: number): Point {
  return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
}

export function rounded(value: number): number {
  return Math.round(value * 100) / 100 || 0;
}

function pair({ x, y }: Point): string {
  return `${rounded(x)} ${rounded(y)}`;
}

function command(segment: Segment): string {
  if (segment.kind === "close") return "Z";
  if (!("radius" in segment)) return (segment.kind === "move" ? "M" : "L") + pair(segment);
  const radius = rounded(segment.radius);
  const end = (angle: number): string => pair(onCircle(segment, radius, angle));
  const sweep = (angle: number): string => `A${radius} ${radius} 0 0 1 ${end(angle)}`;
  if (segment.kind === "circle") return `M${end(0)}${sweep(Math.PI)}${sweep(0)}Z`;
  const { from, to } = segment;
  return (to - from > 2 ? sweep((from + to) / 2) : "") + sweep(to);
}

/** In the notation of SVG. */
export function pathData(path: readonly Segment[]): string {
  return path.map(command).join("");
}
