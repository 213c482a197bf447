import type { Box } from "../../model/geometry/plane.ts";

/** The part of a canvas's context that the net is painted with, and that a figure can record. */
export type Context2D = Pick<
  CanvasRenderingContext2D,
  | "arc"
  | "beginPath"
  | "closePath"
  | "fillRect"
  | "fillStyle"
  | "fillText"
  | "font"
  | "lineJoin"
  | "lineTo"
  | "lineWidth"
  | "moveTo"
  | "rect"
  | "restore"
  | "rotate"
  | "save"
  | "strokeStyle"
  | "textAlign"
  | "textBaseline"
  | "translate"
> & {
  clip(): void;
  fill(): void;
  measureText(text: string): { readonly width: number };
  roundRect(x: number, y: number, width: number, height: number, radius: number): void;
  setLineDash(lengths: number[]): void;
  stroke(): void;
};

/** A theme's values. Colours are `#rrggbb`. */
export interface Palette {
  readonly canvas: string;
  readonly grid: string;
  readonly ink: string;
  readonly paper: string;
  readonly muted: string;
  readonly frame: string;
  readonly accent: string;
  readonly onAccent: string;
  readonly warning: string;
  readonly danger: string;
  readonly font: string;
  readonly series: readonly string[];
}

/** A context that is set to the net's coordinates, and the part of the net to paint with it. */
export interface Graphics {
  readonly context: Context2D;
  readonly palette: Palette;
  /** CSS pixels, then device pixels, per unit of the net. */
  readonly zoom: number;
  readonly scale: number;
  readonly box: Box;
}

/** Levels of detail: below these zooms, what they name is left out. */
export const DETAIL = { arrowheads: 0.25, names: 0.4, captions: 0.55 };

export function channelsOf(colour: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
}

const mixes = new Map<string, string>();

/** A share of one colour in another. */
export function mixed(colour: string, base: string, share: number): string {
  const key = colour + base + share;
  let mix = mixes.get(key);
  if (!mix) {
    const under = channelsOf(base);
    const channels = channelsOf(colour).map((value, at) =>
      Math.round(value * share + under[at] * (1 - share)),
    );
    mix = `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
    mixes.set(key, mix);
  }
  return mix;
}

export function faded(colour: string, opacity: number): string {
  return `rgba(${channelsOf(colour)},${opacity})`;
}
