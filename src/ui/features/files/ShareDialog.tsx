import type { Remote } from "comlink";
import { Check, Copy } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { tag } from "../../../formats/xml-writer.ts";
import { currentDraft, documentJson } from "../../shared/state/document.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { Button } from "../../shared/widgets/Button.tsx";
import { Dialog } from "../../shared/widgets/Dialog.tsx";
import { Field } from "../../shared/widgets/Field.tsx";
import { useGameSettings } from "../play/store.ts";
import { closeDialog } from "./dialogs.ts";
import { useWriter } from "./useWriter.ts";
import type { WriterApi } from "./writer.worker.ts";

/** Mail and chat programs may cut a longer address. */
const SAFE_LENGTH = 8000;

const pack = (writer: Remote<WriterApi>) => writer.link(documentJson());

function frameFor(src: string): string {
  const title = currentDraft().header.name;
  // HTML has no short form for an empty frame.
  return tag("iframe", { src, title, width: "100%", height: 480 }).replace(/\/>$/, "></iframe>");
}

export function ShareDialog(): ReactElement {
  const { value: fragment, failure } = useWriter(pack);
  const page = location.origin + location.pathname;
  const { mode } = useLayout.getState();
  const game = mode === "play" ? `&game=${useGameSettings.getState().kind}` : "";
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  return (
    <Dialog title="Share" width={560} onClose={closeDialog}>
      {failure && (
        <p className="remark error" role="alert">
          {failure}
        </p>
      )}
      {!failure && !fragment && <progress aria-label="Packing the model" />}
      {fragment && (
        <>
          <Copyable
            label="Link"
            text={`${page}${mode === "edit" ? "" : `?mode=${mode}${game}`}#${fragment}`}
            atOnce
            hint="The model and its experiment are in the link itself, and no server sees them. Later edits do not change it."
          />
          <Copyable
            label="Embed"
            text={frameFor(`${page}?embed${game}#${fragment}`)}
            hint="HTML that plays the net inside another page."
          />
          {fragment.length > SAFE_LENGTH && (
            <p className="remark">
              The link has {fragment.length.toLocaleString("en")} characters, and some mail and chat
              programs cut it. A file is safer.
            </p>
          )}
          {isLocal && (
            <p className="remark">
              This page runs on your computer, so the link opens only where Petriloom runs at {page}
            </p>
          )}
        </>
      )}
    </Dialog>
  );
}

interface CopyableProps {
  readonly label: string;
  readonly text: string;
  readonly hint: string;
  /** Copies without waiting for a click. */
  readonly atOnce?: boolean;
}

/** False if the browser refuses, as it does on a page without HTTPS. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

function Copyable({ label, text, hint, atOnce }: CopyableProps): ReactElement {
  const [copied, setCopied] = useState<boolean>();
  useEffect(() => {
    if (atOnce) void copy(text).then((done) => done && setCopied(true));
  }, [atOnce, text]);
  const refusal = "The browser would not copy it. Select the text and copy it yourself.";
  return (
    <Field label={label} hint={hint} error={copied === false ? refusal : undefined}>
      {(control) => (
        <div className="row">
          <input
            {...control}
            className="input grow"
            readOnly
            value={text}
            onFocus={({ target }) => target.select()}
          />
          <Button icon={copied ? Check : Copy} onClick={() => void copy(text).then(setCopied)}>
            {copied ? "Copied" : "Copy"}
          </Button>
        </div>
      )}
    </Field>
  );
}
