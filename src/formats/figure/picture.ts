import type { Graphics, Palette } from "../../drawing/paint/graphics.ts";
import { paintBadges, paintHulls } from "../../drawing/paint/hulls.ts";
import { initialTokens } from "../../drawing/paint/initial-tokens.ts";
import {
  paintCellLps,
  paintFrames,
  paintInstances,
  paintLinks,
} from "../../drawing/paint/instances.ts";
import { paintFigures, paintNotes } from "../../drawing/paint/net.ts";
import { eachPlace, paintPlaceTokens } from "../../drawing/paint/tokens.ts";
import { placeBadges } from "../../drawing/scene/badges.ts";
import type { SheetView } from "../../drawing/scene/figures.ts";
import { allHulls } from "../../drawing/scene/hulls.ts";
import { Scene } from "../../drawing/scene/scene.ts";
import { visibleIn } from "../../drawing/scene/visible.ts";
import { Draft } from "../../model/draft.ts";
import { NameIndex } from "../../model/edits/properties/name-index.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { grown } from "../../model/geometry/plane.ts";
import { ModelError, type Problem } from "../../model/problem.ts";
import type { Id, Model } from "../../model/types.ts";
import type { Picture } from "./marks.ts";
import { Recorder } from "./recorder.ts";

const MAX_FIGURES = 100_000;
const MARGIN = 8;

/** The page's light theme, on white paper. */
export const PRINT: Palette = {
  canvas: "#ffffff",
  grid: "#d9d9e3",
  ink: "#1d1d27",
  paper: "#ffffff",
  muted: "#646474",
  frame: "#c4c4d0",
  accent: "#5653d4",
  onAccent: "#ffffff",
  warning: "#935c00",
  danger: "#c2302a",
  font: '"Inter Variable", Inter, "Helvetica Neue", Arial, sans-serif',
  series: ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#b3a400", "#7a7a88"],
};

/** Counted without laying out the cells of arrays, which may be millions. */
function figuresOn(sheet: SheetView, known = new Map<SheetView, number>()): number {
  let count = known.get(sheet);
  if (count !== undefined) return count;
  count = sheet.size;
  for (const figure of [...sheet.instances].map((id) => sheet.figure(id))) {
    if (figure?.type !== "instance") continue;
    const { rows, columns, links, cell } = figure;
    const small = cell.ports.length + (cell.miniature?.nodes.length ?? 0);
    const inside = cell.inner ? figuresOn(cell.inner, known) : small;
    count += rows * columns * (1 + links.length + inside);
  }
  known.set(sheet, count);
  return count;
}

/** The top sheet or that of a subnet, with the initial marking. The model may be half finished. */
export function pictureOf(model: Model, subnet?: Id): { picture: Picture; problems: Problem[] } {
  const draft = new Draft(model);
  const index = new NameIndex(draft);
  const sheet = new Scene(index, () => undefined).sheet(subnet);
  const bounds = sheet.bounds();
  if (!bounds) throw new ModelError("There is nothing to draw.");
  if (figuresOn(sheet) > MAX_FIGURES) {
    throw new ModelError(
      `The figure would have more than ${MAX_FIGURES.toLocaleString("en")} nodes and arcs, the limit. Collapse instances or make arrays smaller.`,
    );
  }
  const context = new Recorder();
  const graphics: Graphics = {
    context,
    palette: PRINT,
    zoom: 1,
    scale: 1,
    box: grown(bounds, MARGIN),
  };
  const seen = visibleIn(sheet, graphics.box);
  const hulls = subnet === undefined ? allHulls(draft, sheet) : [];
  paintNotes(graphics, seen);
  paintCellLps(graphics, seen);
  paintHulls(graphics, hulls);
  for (const paint of [paintFrames, paintLinks, paintInstances, paintFigures])
    paint(graphics, seen);
  paintBadges(graphics, placeBadges(hulls, 1, true));
  const prefix = subnet === undefined ? "" : `${subnet}/`;
  eachPlace(graphics, seen, (shown) =>
    paintPlaceTokens(
      graphics,
      draft,
      shown,
      initialTokens(index, shown.place, prefix + shown.path),
    ),
  );
  const hidden = draft.all("layer").flatMap((layer) => (layer.hidden ? layer.name : []));
  const message = `Hidden layers are left out: ${listNames(hidden)}.`;
  return {
    picture: { title: model.name, box: grown(context.box ?? bounds, MARGIN), marks: context.marks },
    problems: hidden.length > 0 ? [{ severity: "warning", message }] : [],
  };
}
