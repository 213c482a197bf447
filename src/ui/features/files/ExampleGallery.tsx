import type { ReactElement } from "react";
import { allHulls } from "../../../drawing/scene/hulls.ts";
import { Scene } from "../../../drawing/scene/scene.ts";
import { EXAMPLE_GROUPS, type Example } from "../../../examples/index.ts";
import { Draft } from "../../../model/draft.ts";
import { NameIndex } from "../../../model/edits/properties/name-index.ts";
import { paintThumbnail } from "../../shared/canvas/thumbnail.ts";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { closeDialog, confirmIfUnsaved } from "./dialogs.ts";
import { openExample } from "./open.ts";

/** As in files.css. */
const COLUMNS = 5;

function paint(canvas: HTMLCanvasElement | null, { build }: Example): void {
  if (!canvas) return;
  const draft = new Draft(build());
  const sheet = new Scene(new NameIndex(draft), () => undefined).sheet(undefined);
  const hulls = allHulls(draft, sheet);
  paintThumbnail(canvas, sheet, canvas.clientWidth, canvas.clientHeight, hulls);
}

export function ExampleGallery(): ReactElement {
  return (
    <Dialog title="Examples" width={1080} onClose={closeDialog}>
      <div className="gallery-groups">
        {EXAMPLE_GROUPS.map(({ title, examples }) => (
          <section
            key={title}
            className="gallery"
            style={{ gridColumn: `span ${Math.min(examples.length, COLUMNS)}` }}
            aria-label={title}
          >
            <h3>{title}</h3>
            {examples.map((example) => (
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
          </section>
        ))}
      </div>
    </Dialog>
  );
}
