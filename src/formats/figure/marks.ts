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
