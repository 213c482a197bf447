// Which tool is chosen, and whether the grid is on.

import { create } from "zustand";
import type { Tool } from "./tool.ts";

export interface BoardState {
  readonly toolId: string;
  /** Used in place of the select tool, by a mode in which clicks mean something else. */
  readonly modeTool: Tool | undefined;
  /** Whether the grid shows, and nodes snap to it. */
  readonly grid: boolean;
}

export const useBoard = create<BoardState>(() => ({
  toolId: "select",
  modeTool: undefined,
  grid: true,
}));

export function chooseTool(toolId: string): void {
  useBoard.setState({ toolId });
}
