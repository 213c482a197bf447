import type { Box } from "../../../model/geometry/plane.ts";
import { themeColour, useTheme } from "../../state/theme.ts";

const VARIABLES = {
  canvas: "--canvas",
  grid: "--canvas-grid",
  ink: "--ink",
  paper: "--paper",
  muted: "--text-muted",
  frame: "--border-strong",
  accent: "--accent",
  onAccent: "--on-accent",
  warning: "--warning",
  danger: "--danger",
  font: "--font",
} as const;

/** The theme's values. Colours are `#rrggbb`. */
export type Palette = Readonly<Record<keyof typeof VARIABLES, string>> & {
  readonly series: readonly string[];
};

/** A context that is set to the net's coordinates, and the part of the net to paint with it. */
export interface Brush {
  readonly context: CanvasRenderingContext2D;
  readonly palette: Palette;
  /** CSS pixels, then device pixels, per unit of the net. */
  readonly zoom: number;
  readonly scale: number;
  readonly box: Box;
}

export type Painter = (brush: Brush) => void;

/** Levels of detail: below these zooms, what they name is left out. */
export const DETAIL = { arrowheads: 0.25, names: 0.4, captions: 0.55 };

let known: { readonly theme: string; readonly palette: Palette } | undefined;

/** The build shortens `#ffffff` to `#fff`. */
function read(variable: string): string {
  return themeColour(variable).replace(/^#(\w)(\w)(\w)$/, "#$1$1$2$2$3$3");
}

export function currentPalette(): Palette {
  const { theme } = useTheme.getState();
  if (known?.theme !== theme) {
    const named = Object.entries(VARIABLES).map(([key, variable]) => [key, read(variable)]);
    const series = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => read(`--series-${number}`));
    known = { theme, palette: { ...Object.fromEntries(named), series } };
  }
  return known.palette;
}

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
    mix = `rgb(${channelsOf(colour).map((value, at) => Math.round(value * share + under[at] * (1 - share)))})`;
    mixes.set(key, mix);
  }
  return mix;
}

export function faded(colour: string, opacity: number): string {
  return `rgba(${channelsOf(colour)},${opacity})`;
}
