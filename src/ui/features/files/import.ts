// Opens a file that the user has chosen, and reports what could not be read.

import { create } from "zustand";
import { MOST_LAID_OUT } from "../../../drawing/auto-layout.ts";
import { TIMING_TOOLS } from "../../../formats/format.ts";
import { errorsIn, type Problem } from "../../../model/problem.ts";
import type { Model } from "../../../model/types.ts";
import { hasNoTiming } from "../../../model/untimed.ts";
import { onDocumentEvent, openModel } from "../../shared/state/document.ts";
import { counted } from "../../shared/widgets/format.ts";
import { dismiss, type Notice, notify } from "../../shared/widgets/notices.ts";
import { layOut } from "../editing/autoLayout.ts";
import { playUntimed } from "../play/startFrom.ts";
import { showDialog } from "./dialogs.ts";
import type { ImportRequest } from "./importRequest.ts";
import type { ReadResult } from "./reader.worker.ts";
import { readInWorker } from "./readInWorker.ts";

interface Imported {
  readonly importRequest: ImportRequest;
  readonly problems: readonly Problem[];
  readonly pages: readonly string[];
}

/** The file that the open document was read from. */
export const useImport = create<{ readonly imported?: Imported }>(() => ({}));

const NOTICES = {
  refusal: "import-refusal",
  report: "import-report",
  pages: "import-pages",
  absent: "import-absent",
  timing: "import-timing",
  untimed: "import-untimed",
};

onDocumentEvent(({ kind }) => {
  if (kind !== "opened") return;
  useImport.setState({ imported: undefined });
  for (const key of Object.values(NOTICES)) dismiss(key);
});

/** The open document stays as it is unless the whole file has been read. */
export async function importFile(importRequest: ImportRequest): Promise<void> {
  const { file, companions, page, timing } = importRequest;
  const reading = await readInWorker(file, (reader) =>
    reader.read(file, companions, { page, timing }),
  );
  if (!reading) return;
  const { json, problems, pages = [], missing } = reading;
  if (missing) return showDialog({ kind: "companion", importRequest, missing });
  if (json === undefined) return refuse(importRequest, reading);

  const model: Model = JSON.parse(json);
  openModel({ ...model, name: model.name || file.name.replace(/(\.petri)?\.\w+$/, "") });
  useImport.setState({ imported: { importRequest, problems, pages } });
  for (const notice of noticesFor(importRequest, reading)) notify({ ...notice, sticky: true });
  // A native file is the user's own drawing, which may just not have got its timing yet.
  if (!reading.isNative && hasNoTiming(model.elements)) playUntimed();
  if (!reading.needsLayout) return;
  if (model.elements.length <= MOST_LAID_OUT) return layOut();
  notify({
    message: `${file.name} lacks positions, so its nodes stand on a grid. Laying out so many takes long.`,
    action: { label: "Lay out", run: () => void layOut() },
  });
}

function* noticesFor(
  importRequest: ImportRequest,
  { problems, pages = [], page, absent, untimed, timing }: ReadResult,
): Generator<Notice> {
  const { name } = importRequest.file;
  if (problems.length > 0) {
    yield {
      key: NOTICES.report,
      tone: "warning",
      message: `Opened ${name} with ${counted(problems.length, "remark")}.`,
      action: { label: "Import report", run: showReport },
    };
  }
  if (pages.length > 1 && importRequest.page === undefined) {
    yield {
      key: NOTICES.pages,
      message: `${name} holds ${pages.length} nets. This is ${page}.`,
      action: { label: "Choose a net", run: showPages },
    };
  }
  if (untimed) {
    yield {
      key: NOTICES.untimed,
      message: `${name} has no timing. A simulation assumes rate 1 for every transition.`,
      action: { label: "Play the token game", run: playUntimed },
    };
  }
  if (timing) {
    const other = timing === "prom" ? "pm4py" : "prom";
    yield {
      key: NOTICES.timing,
      message: `The timing of ${name} is read as ${TIMING_TOOLS[timing]} means it.`,
      action: {
        label: `Read it as ${TIMING_TOOLS[other]}`,
        run: () => void importFile({ ...importRequest, timing: other }),
      },
    };
  }
  if (absent) {
    yield {
      key: NOTICES.absent,
      message: `${name} is open without ${absent}, where its measures would be.`,
      action: {
        label: "Add the file",
        run: () => showDialog({ kind: "companion", importRequest, missing: absent }),
      },
    };
  }
}

function refuse(importRequest: ImportRequest, { problems, pages, page }: ReadResult): void {
  const title = `${importRequest.file.name} could not be opened`;
  const [first] = [...errorsIn(problems), ...problems];
  if (pages) {
    const refusal = `${page} could not be opened. ${first.message}`;
    showDialog({ kind: "pages", importRequest, pages, refusal });
    return;
  }
  const showAll = (): void => showDialog({ kind: "report", title, problems, opened: false });
  notify({
    key: NOTICES.refusal,
    tone: "error",
    message: `${title}. ${first.message}`,
    action:
      problems.length > 1 ? { label: `All ${problems.length} problems`, run: showAll } : undefined,
  });
}

export function showPages(): void {
  const { imported } = useImport.getState();
  if (imported)
    showDialog({ kind: "pages", importRequest: imported.importRequest, pages: imported.pages });
}

export function showReport(): void {
  const { imported } = useImport.getState();
  if (imported)
    showDialog({
      kind: "report",
      title: `Import report for ${imported.importRequest.file.name}`,
      problems: imported.problems,
      opened: true,
    });
}
