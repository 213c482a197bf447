// Commands on the selection: copy, paste, delete, align, rotate and the like.

import * as icons from "lucide-react";
import type { Change, DraftView } from "../../../model/draft.ts";
import {
  type Axis,
  aligned,
  distributed,
  flipped,
  moved,
  rotatedRight,
} from "../../../model/edits/arrange.ts";
import { removal } from "../../../model/edits/drawing.ts";
import { GRID } from "../../../model/geometry/shapes.ts";
import type { Drawable } from "../../../model/types.ts";
import { editableSelection, isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import type { Command } from "../../shared/commands/command.ts";
import { currentDraft, edit } from "../../shared/state/document.ts";
import { reveal, select } from "../../shared/state/view.ts";
import { editInPlace } from "../../shared/tools/inlineEditor.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { clusterSelection } from "../clusters/lassoTool.ts";
import { openArrayDialog, openIconifyDialog } from "../subnets/actions.ts";
import { layOut } from "./autoLayout.ts";
import { copySelection, duplicateSelection, paste } from "./clipboard.ts";

function hasNodes(least: number): () => boolean {
  return () => editableSelection().filter(({ type }) => type !== "arc").length >= least;
}

function arrangeCommand(
  label: string,
  icon: icons.LucideIcon,
  least: number,
  change: (draft: DraftView, elements: readonly Drawable[]) => Change,
  ...shortcuts: string[]
): Command {
  const run = (): void => edit(label, change(currentDraft(), editableSelection()));
  return {
    id: `arrange.${label}`,
    label,
    group: "Arrange",
    icon,
    shortcuts,
    available: hasNodes(least),
    run,
  };
}

function alignCommand(label: string, icon: icons.LucideIcon, axis: Axis, share: number): Command {
  return arrangeCommand(label, icon, 2, (_, elements) => aligned(elements, axis, share));
}

function nudgeCommand(way: string, icon: icons.LucideIcon, x: number, y: number): Command {
  return arrangeCommand(
    `Nudge ${way.toLowerCase()}`,
    icon,
    1,
    (draft, elements) => moved(draft, elements, { x: x * GRID, y: y * GRID }),
    `Arrow${way}`,
  );
}

function deleteSelection(): void {
  edit(
    "Delete",
    removal(
      currentDraft(),
      editableSelection().map(({ id }) => id),
    ),
  );
}

const group = "Edit";

const duplicate: Command = {
  id: "edit.duplicate",
  label: "Duplicate",
  group,
  icon: icons.Copy,
  shortcuts: ["Mod+D"],
  available: hasNodes(1),
  run: duplicateSelection,
};
const remove: Command = {
  id: "edit.delete",
  label: "Delete",
  group,
  icon: icons.Trash2,
  shortcuts: ["Delete", "Backspace"],
  available: () => editableSelection().length > 0,
  run: deleteSelection,
};
export const renameCommand: Command = {
  id: "edit.rename",
  label: "Rename",
  keywords: "name label edit tokens rate weight multiplicity",
  group,
  icon: icons.PencilLine,
  shortcuts: ["F2"],
  run() {
    const [element, other] = editableSelection();
    if (!element || other)
      return notify({ message: "Select one node to rename it, or double-click it." });
    reveal([element.id]);
    editInPlace(element.id);
  },
};

const iconify: Command = {
  id: "subnet.iconify",
  label: "Iconify as a subnet",
  group: "Subnets",
  icon: icons.Package,
  shortcuts: ["Mod+G"],
  available: hasNodes(1),
  run: openIconifyDialog,
};
const repeat: Command = {
  id: "subnet.array",
  label: "Repeat as an array",
  group: "Subnets",
  icon: icons.LayoutGrid,
  shortcuts: ["Mod+Shift+G"],
  available: () => editableSelection().length === 1 && editableSelection()[0].type === "instance",
  run: () => openArrayDialog(editableSelection()[0].id),
};

export const SELECTION_BAR_COMMANDS: readonly Command[] = [
  duplicate,
  arrangeCommand("Rotate", icons.RotateCw, 1, rotatedRight, "R"),
  arrangeCommand(
    "Flip left to right",
    icons.ArrowLeftRight,
    2,
    (draft, elements) => flipped(draft, elements, "x"),
    "Shift+H",
  ),
  arrangeCommand(
    "Flip top to bottom",
    icons.ArrowUpDown,
    2,
    (draft, elements) => flipped(draft, elements, "y"),
    "Shift+V",
  ),
  iconify,
  repeat,
  remove,
];

export const ALIGN_COMMANDS: readonly Command[] = [
  alignCommand("Align left", icons.AlignStartVertical, "x", 0),
  alignCommand("Align in a column", icons.AlignCenterVertical, "x", 0.5),
  alignCommand("Align right", icons.AlignEndVertical, "x", 1),
  alignCommand("Align top", icons.AlignStartHorizontal, "y", 0),
  alignCommand("Align in a row", icons.AlignCenterHorizontal, "y", 0.5),
  alignCommand("Align bottom", icons.AlignEndHorizontal, "y", 1),
  arrangeCommand("Distribute across", icons.AlignHorizontalDistributeCenter, 3, (_, elements) =>
    distributed(elements, "x"),
  ),
  arrangeCommand("Distribute down", icons.AlignVerticalDistributeCenter, 3, (_, elements) =>
    distributed(elements, "y"),
  ),
];

export const EDIT_COMMANDS: readonly Command[] = [
  renameCommand,
  {
    id: "edit.all",
    label: "Select all",
    group,
    icon: icons.SquareDashed,
    shortcuts: ["Mod+A"],
    run: () =>
      select(
        shownSheet()
          .all()
          .flatMap(({ element }) =>
            element.type === "arc" || isLocked(element) ? [] : element.id,
          ),
      ),
  },
  {
    id: "edit.copy",
    label: "Copy",
    group,
    icon: icons.Clipboard,
    shortcuts: ["Mod+C"],
    available: () => hasNodes(1)() && !String(getSelection()),
    run: copySelection,
  },
  {
    id: "edit.cut",
    label: "Cut",
    group,
    icon: icons.Scissors,
    shortcuts: ["Mod+X"],
    available: hasNodes(1),
    run() {
      copySelection();
      deleteSelection();
    },
  },
  {
    id: "edit.paste",
    label: "Paste",
    group,
    icon: icons.ClipboardPaste,
    shortcuts: ["Mod+V"],
    run: paste,
  },
  ...SELECTION_BAR_COMMANDS,
  ...ALIGN_COMMANDS,
  nudgeCommand("Left", icons.ArrowLeft, -1, 0),
  nudgeCommand("Right", icons.ArrowRight, 1, 0),
  nudgeCommand("Up", icons.ArrowUp, 0, -1),
  nudgeCommand("Down", icons.ArrowDown, 0, 1),
  {
    id: "arrange.layout",
    label: "Lay out automatically",
    keywords: "layout tidy",
    group: "Arrange",
    icon: icons.Workflow,
    shortcuts: ["Shift+L"],
    available: () => shownSheet().size > 0,
    run: layOut,
  },
  {
    id: "lp.selection",
    label: "Make an LP of the selection",
    group: "Arrange",
    icon: icons.Cpu,
    available: hasNodes(1),
    run: clusterSelection,
  },
];
