import type { ReactElement } from "react";
import { hullOf } from "../../../drawing/scene/hulls.ts";
import { Scene } from "../../../drawing/scene/scene.ts";
import { EXAMPLES, type Example } from "../../../examples/index.ts";
import { Draft } from "../../../model/draft.ts";
import { NameIndex } from "../../../model/edits/properties/name-index.ts";
import { paintThumbnail } from "../../shared/canvas/thumbnail.ts";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { closeDialog, confirmIfUnsaved } from "./dialogs.ts";
import { openExample } from "./open.ts";

function paint(canvas: HTMLCanvasElement | null, { build }: Example): void {
  if (!canvas) return;
  const draft = new Draft(build());
  const sheet = new Scene(new NameIndex(draft), () => undefined).sheet(undefined);
  const hulls = draft.all("lp").flatMap((lp, rank) => hullOf(lp, sheet, rank) ?? []);
  paintThumbnail(canvas, sheet, canvas.clientWidth, canvas.clientHeight, hulls);
}

export function ExampleGallery(): ReactElement {
  return (
    <Dialog title="Examples" width={960} onClose={closeDialog}>
      <div className="gallery">
        {EXAMPLES.map((example) => (
          <button
            key={example.name}
            type="button"
            className="choice"
            onClick={() => confirmIfUnsaved(() => openExample(example.name))}
          >
            <canvas ref={(canvas) => paint(canvas, example)} />
            <strong>{example.title}</strong>
            <span className="remark">{example.summary}</span>
          </button>
        ))}
      </div>
    </Dialog>
  );
}
