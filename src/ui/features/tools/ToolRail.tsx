import type { ReactElement } from "react";
import { chooseTool, useBoard } from "../../shared/tools/state.ts";
import { IconButton } from "../../shared/widgets/Button.tsx";
import { TOOLS } from "./registry.ts";

export function ToolRail(): ReactElement {
  const chosen = useBoard((board) => board.toolId);
  return (
    <div className="tool-rail island" role="toolbar" aria-label="Tools" aria-orientation="vertical">
      {TOOLS.filter(({ key }) => key).map(({ id, label, icon, key }) => (
        <IconButton
          key={id}
          label={label}
          icon={icon}
          shortcut={key}
          side="right"
          aria-pressed={id === chosen}
          onClick={() => chooseTool(id)}
        >
          <small aria-hidden>{key}</small>
        </IconButton>
      ))}
    </div>
  );
}
