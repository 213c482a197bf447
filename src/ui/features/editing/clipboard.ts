import { fragmentOf, pasted, wouldRecurse } from "../../../model/edits/copying.ts";
import { sheetOf } from "../../../model/edits/properties/name-index.ts";
import { boxAround, centreOf, holds, minus } from "../../../model/geometry/plane.ts";
import { GRID, onGrid } from "../../../model/geometry/shapes.ts";
import { messageOf } from "../../../model/problem.ts";
import type { Element, Point } from "../../../model/types.ts";
import { useCamera, viewOf } from "../../shared/canvas/camera.ts";
import { editableSelection, shownSheet } from "../../shared/canvas/scene.ts";
import { nativeModel, nativeText } from "../../shared/files/nativeFormat.ts";
import { edit } from "../../shared/state/document.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { currentSheet, select } from "../../shared/state/view.ts";
import { notify } from "../../shared/widgets/notices.ts";

/** What is copied is a native file in the browser's storage, where every tab finds it. */
const KEY = "petriloom clipboard";
/** What was too large for the storage, or was copied while that is blocked. */
let local: string | undefined;

export function copySelection(): void {
  const text = nativeText({
    name: "",
    description: "",
    elements: fragmentOf(nameIndex(), editableSelection()),
  });
  try {
    localStorage.removeItem(KEY);
    localStorage.setItem(KEY, text);
  } catch {
    notify({
      tone: "warning",
      message: "The browser would not store the copy, so it can be pasted in this tab only.",
    });
  }
  local = text;
}

function stored(): string | undefined {
  try {
    return localStorage.getItem(KEY) ?? local;
  } catch {
    return local;
  }
}

/** Beside the original if that is in view, else in the middle of the view; never on top of another node. */
function offsetFor(fragment: readonly Element[]): Point {
  const nodes = fragment.filter((element) => "x" in element).filter((element) => !sheetOf(element));
  const view = viewOf(useCamera.getState());
  const middle = centreOf(boxAround(nodes));
  let by = holds(view, middle) ? { x: 0, y: 0 } : onGrid(minus(centreOf(view), middle));
  const isTaken = ({ x, y }: Point): boolean =>
    shownSheet()
      .search(boxAround([{ x, y }]))
      .some(({ element }) => "x" in element && element.x === x && element.y === y);
  while (isTaken({ x: nodes[0].x + by.x, y: nodes[0].y + by.y }))
    by = { x: by.x + 2 * GRID, y: by.y + 3 * GRID };
  return by;
}

function put(label: string, fragment: readonly Element[]): void {
  const sheet = currentSheet();
  const elements = pasted(nameIndex(), fragment, sheet, offsetFor(fragment));
  if (
    elements.some(
      (each) => each.type === "instance" && wouldRecurse(nameIndex(), sheet, each.definition),
    )
  ) {
    notify({
      tone: "error",
      message: "Nothing was pasted: it holds an instance of the subnet that you are in.",
    });
    return;
  }
  edit(label, { put: elements });
  select(elements.filter((each) => "x" in each && each.subnet === sheet).map(({ id }) => id));
}

export async function paste(): Promise<void> {
  const text = stored();
  try {
    // Only what another tab has copied needs checking.
    if (text) put("Paste", (text === local ? JSON.parse(text) : await nativeModel(text)).elements);
    else notify({ message: "Nothing has been copied yet." });
  } catch (error) {
    notify({ tone: "error", message: `The copy cannot be pasted. ${messageOf(error)}` });
  }
}

export function duplicateSelection(): void {
  put("Duplicate", fragmentOf(nameIndex(), editableSelection()));
}
