import type { ReactElement } from "react";

/** The drawing board with its tool rail. It fills its parent. */
export function Board(): ReactElement {
  return <div />;
}
