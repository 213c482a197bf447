import type { Remote } from "comlink";
import { messageOf } from "../../../model/problem.ts";
import { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import { closeDialog, showDialog } from "./dialogs.ts";
import type { Reader, ReadResult } from "./reader.worker.ts";

let current: WorkerClient<Reader> | undefined;

function cancel(): void {
  current?.stop();
  current = undefined;
  closeDialog();
}

/** Reads in a worker, behind a dialog. Undefined if it is cancelled, or another read begins. */
export async function readInWorker(
  { name, size }: { readonly name: string; readonly size: number },
  request: (reader: Remote<Reader>) => Promise<ReadResult>,
): Promise<ReadResult | undefined> {
  cancel();
  const client = new WorkerClient<Reader>(
    new Worker(new URL("./reader.worker.ts", import.meta.url), { type: "module" }),
  );
  current = client;
  showDialog({ kind: "reading", name, size, cancel });
  const reading = await client
    .call(request)
    .catch(
      (error): ReadResult => ({ problems: [{ severity: "error", message: messageOf(error) }] }),
    );
  if (current !== client) return undefined;
  cancel();
  return reading;
}
