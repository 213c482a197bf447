import { laidOut } from "../../../drawing/auto-layout.ts";
import { messageOf } from "../../../model/problem.ts";
import type { Drawable, NetNode } from "../../../model/types.ts";
import { fitNet } from "../../shared/canvas/fitView.ts";
import { editableSelection, isLocked, shownSheet } from "../../shared/canvas/scene.ts";
import { currentDraft, edit, useDocument } from "../../shared/state/document.ts";
import { counted } from "../../shared/widgets/format.ts";
import { dismiss, notify } from "../../shared/widgets/notices.ts";

const NOTICE = "layout";

/** Lays out the selection if it has several nodes, else the whole sheet, in a worker that is loaded for it. */
export async function layOut(): Promise<void> {
  const isNode = (element: Drawable): element is NetNode => "name" in element && !isLocked(element);
  const selected = editableSelection().filter(isNode);
  const nodes =
    selected.length > 1
      ? selected
      : shownSheet()
          .all()
          .map(({ element }) => element)
          .filter(isNode);
  const { revision } = useDocument.getState();
  const worker = new Worker(new URL("elkjs/lib/elk-worker.min.js", import.meta.url), {
    type: "module",
  });
  const end = (): void => {
    worker.terminate();
    dismiss(NOTICE);
  };
  notify({
    key: NOTICE,
    sticky: true,
    message: `Laying out ${counted(nodes.length, "node")}…`,
    action: { label: "Cancel", run: end },
  });
  try {
    const { default: Elk } = await import("elkjs/lib/elk-api");
    const elk = new Elk({ workerFactory: () => worker });
    const put = await laidOut(elk, currentDraft(), shownSheet(), nodes);
    if (useDocument.getState().revision !== revision)
      throw new Error("The net was changed meanwhile.");
    edit("Lay out", { put });
    if (nodes !== selected) fitNet();
  } catch (error) {
    notify({ tone: "error", message: `The net was not laid out. ${messageOf(error)}` });
  }
  end();
}
