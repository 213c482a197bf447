import { type BoardState, useBoard } from "../../shared/tools/state.ts";
import type { Tool } from "../../shared/tools/tool.ts";
import { lassoTool } from "../clusters/lassoTool.ts";
import { arcTool, inhibitorTool } from "./arc.ts";
import { handTool } from "./hand.ts";
import { NODE_TOOLS, noteTool, tokenTool } from "./nodes.ts";
import { responseTimeTool } from "./responseTime.ts";
import { selectTool } from "./select.ts";

/** From the top of the rail. */
export const TOOLS: readonly Tool[] = [
  selectTool,
  handTool,
  ...NODE_TOOLS,
  arcTool,
  inhibitorTool,
  tokenTool,
  noteTool,
  lassoTool,
  responseTimeTool,
];

function toolOf({ toolId, modeTool }: BoardState): Tool {
  return (
    (toolId === selectTool.id && modeTool) || (TOOLS.find(({ id }) => id === toolId) ?? selectTool)
  );
}

export function currentTool(): Tool {
  return toolOf(useBoard.getState());
}

export function useTool(): Tool {
  return useBoard(toolOf);
}
