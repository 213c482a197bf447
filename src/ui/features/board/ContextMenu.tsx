import { DropdownMenu } from "radix-ui";
import { Fragment, type ReactElement, type RefObject, useEffect, useRef, useState } from "react";
import { hitAt } from "../../../drawing/scene/hit-test.ts";
import type { Point } from "../../../model/types.ts";
import { toScreen, useCamera } from "../../shared/canvas/camera.ts";
import { editableSelection, isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import { type Command, isAvailable } from "../../shared/commands/command.ts";
import { focusCanvas } from "../../shared/state/focusRequest.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { select, useView } from "../../shared/state/view.ts";
import { MenuItem, MenuSeparator } from "../../shared/widgets/Menu.tsx";
import { EDIT_COMMANDS } from "../editing/commands.ts";
import { cancelGesture } from "../tools/activeGesture.ts";
import { netPointOf } from "../tools/pointerInput.ts";
import { VIEW_COMMANDS } from "./commands.ts";

/** The ids of commands, in groups. */
const ON_SELECTION = [
  ["edit.rename", "tool.response-time"],
  ["edit.cut", "edit.copy", "edit.duplicate", "arrange.Rotate"],
  ["subnet.iconify", "subnet.array", "lp.selection"],
  ["edit.delete"],
];
const ON_NOTHING = [
  ["edit.paste", "edit.all", "tool.response-time"],
  ["arrange.layout", "view.fit", "view.leave"],
];

function offeredGroups(): Command[][] {
  const [first, second] = editableSelection();
  const all = [...EDIT_COMMANDS, ...VIEW_COMMANDS].flatMap((command) => {
    if (command.id !== "edit.rename") return command;
    if (!first || second) return [];
    return "name" in first ? command : { ...command, label: "Edit the text" };
  });
  return (first ? ON_SELECTION : ON_NOTHING)
    .map((ids) =>
      ids.flatMap((id) => all.filter((command) => command.id === id && isAvailable(command))),
    )
    .filter((group) => group.length > 0);
}

/** The commands for what lies under the pointer. */
export function ContextMenu({
  surface,
}: {
  readonly surface: RefObject<HTMLElement | null>;
}): ReactElement | null {
  const [at, setAt] = useState<Point>();
  const chosen = useRef<Command>(undefined);
  useEffect(() => {
    const element = surface.current;
    const open = (event: MouseEvent): void => {
      if (!element || useLayout.getState().presenting) return;
      event.preventDefault();
      cancelGesture();
      const [point, camera] = [netPointOf(element, event), useCamera.getState()];
      const id = hitAt(shownSheet(), point, 6 / camera.zoom, (figure) => !isLocked(figure.element))
        ?.figure.element.id;
      // The keyboard's menu key has no button, and means the selection.
      if (event.button >= 0 && !useView.getState().selection.has(id ?? "")) select(id ? [id] : []);
      setAt(toScreen(camera, point));
    };
    element?.addEventListener("contextmenu", open);
    return () => element?.removeEventListener("contextmenu", open);
  }, [surface]);
  if (!at) return null;
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={() => setAt(undefined)}>
      <DropdownMenu.Trigger
        className="menu-anchor"
        aria-label="Commands"
        style={{ left: at.x, top: at.y }}
      />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="start"
          side="right"
          collisionPadding={8}
          onCloseAutoFocus={(event) => {
            // A command may move the focus, so it runs once the menu has let go of that.
            event.preventDefault();
            focusCanvas();
            chosen.current?.run();
            chosen.current = undefined;
          }}
        >
          {offeredGroups().map((group, position) => (
            <Fragment key={group[0].id}>
              {position > 0 && <MenuSeparator />}
              {group.map((command) => (
                <MenuItem
                  key={command.id}
                  icon={command.icon}
                  shortcut={command.shortcuts?.[0]}
                  onSelect={() => {
                    chosen.current = command;
                  }}
                >
                  {command.label}
                </MenuItem>
              ))}
            </Fragment>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
