import { transfer } from "comlink";
import { create } from "zustand";
import { errorsIn, messageOf, type Problem } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";
import { onDocumentEvent, openModel } from "../state/document.ts";
import { WorkerLink } from "../state/worker.ts";
import { dismiss, notify } from "../widgets/notices.ts";
import { counted } from "../widgets/wording.ts";
import { closeDialog, showDialog } from "./dialogs.ts";
import type { FileReading, Reader } from "./reader.worker.ts";

interface Imported {
  readonly file: File;
  readonly problems: readonly Problem[];
  readonly pages: readonly string[];
}

/** The file that the open document was read from. */
export const useImport = create<{ readonly imported?: Imported }>(() => ({}));

const NOTICES = { refusal: "import-refusal", report: "import-report", pages: "import-pages" };

onDocumentEvent(({ kind }) => {
  if (kind !== "opened") return;
  useImport.setState({ imported: undefined });
  for (const key of Object.values(NOTICES)) dismiss(key);
});

let reading: WorkerLink<Reader> | undefined;

function cancel(): void {
  reading?.stop();
  reading = undefined;
  closeDialog();
}

async function readIn(
  link: WorkerLink<Reader>,
  file: File,
  page: string | undefined,
): Promise<FileReading> {
  try {
    const buffer = await file.arrayBuffer();
    return await link.call((reader) => reader.read(transfer(buffer, [buffer]), page));
  } catch (error) {
    return { problems: [{ severity: "error", message: messageOf(error) }] };
  }
}

/** The open document stays as it is unless the whole file has been read. */
export async function importFile(file: File, page?: string): Promise<void> {
  cancel();
  const link = new WorkerLink<Reader>(
    new Worker(new URL("./reader.worker.ts", import.meta.url), { type: "module" }),
  );
  reading = link;
  showDialog({ kind: "reading", name: file.name, size: file.size, cancel });
  const { json, problems, pages = [] } = await readIn(link, file, page);
  if (reading !== link) return;
  cancel();
  if (json === undefined) return refuse(file, problems);

  const model: Model = JSON.parse(json);
  openModel({ ...model, name: model.name || file.name.replace(/(\.petri)?\.\w+$/, "") });
  useImport.setState({ imported: { file, problems, pages } });
  if (problems.length > 0) {
    const message = `Opened ${file.name} with ${counted(problems.length, "remark")}.`;
    notify({
      key: NOTICES.report,
      tone: "warning",
      sticky: true,
      message,
      action: { label: "Import report", run: showReport },
    });
  }
  if (pages.length > 1 && page === undefined) {
    const message = `${file.name} holds ${pages.length} nets. This is ${model.name}.`;
    notify({
      key: NOTICES.pages,
      sticky: true,
      message,
      action: { label: "Choose a net", run: () => showDialog({ kind: "pages" }) },
    });
  }
}

function refuse(file: File, problems: readonly Problem[]): void {
  const title = `${file.name} could not be opened`;
  const [first] = [...errorsIn(problems), ...problems];
  const showAll = (): void => showDialog({ kind: "report", title, problems, opened: false });
  notify({
    key: NOTICES.refusal,
    tone: "error",
    message: `${title}. ${first.message}`,
    action:
      problems.length > 1 ? { label: `All ${problems.length} problems`, run: showAll } : undefined,
  });
}

export function showReport(): void {
  const { imported } = useImport.getState();
  if (imported)
    showDialog({
      kind: "report",
      title: `Import report for ${imported.file.name}`,
      problems: imported.problems,
      opened: true,
    });
}
