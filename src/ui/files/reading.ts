import type { Remote } from "comlink";
import { messageOf } from "../../model/problem.ts";
import { WorkerLink } from "../state/worker.ts";
import { closeDialog, showDialog } from "./dialogs.ts";
import type { FileReading, Reader } from "./reader.worker.ts";

let current: WorkerLink<Reader> | undefined;

function cancel(): void {
  current?.stop();
  current = undefined;
  closeDialog();
}

/** Reads in a worker, behind a dialog. Undefined if it is cancelled, or another reading begins. */
export async function readInWorker(
  { name, size }: { readonly name: string; readonly size: number },
  request: (reader: Remote<Reader>) => Promise<FileReading>,
): Promise<FileReading | undefined> {
  cancel();
  const link = new WorkerLink<Reader>(
    new Worker(new URL("./reader.worker.ts", import.meta.url), { type: "module" }),
  );
  current = link;
  showDialog({ kind: "reading", name, size, cancel });
  const reading = await link
    .call(request)
    .catch(
      (error): FileReading => ({ problems: [{ severity: "error", message: messageOf(error) }] }),
    );
  if (current !== link) return undefined;
  cancel();
  return reading;
}
