import type { ReactElement } from "react";
import { EXAMPLE_GROUPS } from "../../../examples/index.ts";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { closeDialog, confirmIfUnsaved } from "./dialogs.ts";
import { paintModel } from "./modelThumbnail.ts";
import { openExample } from "./open.ts";

/** As in files.css. */
const COLUMNS = 5;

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
                onClick={() => confirmIfUnsaved(() => void openExample(example.name))}
              >
                <canvas ref={(canvas) => void (canvas && paintModel(canvas, example.build()))} />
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
