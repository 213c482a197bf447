// The interfaces that a canvas tool and its gestures implement.

import type { LucideIcon } from "lucide-react";
import type { Point } from "../../../model/types.ts";
import type { CanvasGraphics } from "../canvas/paint/graphics.ts";

/** Where a mouse, pen or finger is, in the net's coordinates. */
export interface Pointer extends Point {
  /** How far from something still counts as on it. */
  readonly tolerance: number;
  readonly shift: boolean;
  readonly alt: boolean;
  readonly isTouch: boolean;
  /** It has moved noticeably since it was pressed. */
  readonly dragged: boolean;
  /** The second press of a double click. */
  readonly double: boolean;
}

/** One action under way. It changes the document once, at its end, so Escape has nothing to undo. */
export interface Gesture {
  move(pointer: Pointer): void;
  /** Returns `more` to go on through further clicks. */
  release(pointer: Pointer): "more" | undefined;
  /** It does not work from the net as it was at its start, so an edit need not cancel it. */
  readonly outlastsEdits?: boolean;
  /** Enter was pressed. */
  finish?(): void;
  paint?(graphics: CanvasGraphics): void;
}

export interface Tool {
  readonly id: string;
  readonly label: string;
  readonly icon: LucideIcon;
  /** One without a key is not on the rail either. */
  readonly key?: string;
  /** Other words that the palette finds it by. */
  readonly keywords?: string;
  readonly cursor?: string;
  /** What Enter does with it, in place of a pointer. */
  readonly byKeyboard?: () => void;
  readonly hint?: string;
  /** In its place where there is neither a mouse nor keys. */
  readonly touchHint?: string;
  press(pointer: Pointer): Gesture | undefined;
  /** Between gestures. The pointer is undefined when it is off the canvas. */
  paint?(graphics: CanvasGraphics, pointer: Pointer | undefined): void;
}
