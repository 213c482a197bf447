// The canvas context and the theme's colours that every painter is given.

import type { Graphics, Palette } from "../../../../drawing/paint/graphics.ts";
import { themeColour, useTheme } from "../../state/theme.ts";

const VARIABLES: Record<Exclude<keyof Palette, "series">, string> = {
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
};

/** The drawing context of a canvas on the page. */
export interface CanvasGraphics extends Graphics {
  readonly context: CanvasRenderingContext2D;
}

export type Painter = (graphics: CanvasGraphics) => void;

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
