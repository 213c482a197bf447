import type { ReactElement } from "react";
import { leafOf } from "../../../model/path.ts";
import { reveal } from "../../shared/state/view.ts";
import { useGame } from "./store.ts";

/** The name of a node, with its mode or colour. */
export function NodeName({
  node,
  detail,
}: {
  readonly node: number;
  readonly detail?: string;
}): ReactElement {
  const name = useGame((state) => state.nodeTable?.names[node]);
  return (
    <>
      {name}
      {detail && <small> {detail}</small>}
    </>
  );
}

export function revealNode(node: number): void {
  const path = useGame.getState().nodeTable?.paths[node];
  if (path) reveal([leafOf(path)]);
}
