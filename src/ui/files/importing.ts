import { create } from "zustand";
import { MOST_LAID_OUT } from "../../drawing/layout.ts";
import { errorsIn, type Problem } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";
import { layOut } from "../layout/run.ts";
import { useSetup } from "../play/store.ts";
import { onDocumentEvent, openModel } from "../state/document.ts";
import { showMode } from "../state/layout.ts";
import { dismiss, type Notice, notify } from "../widgets/notices.ts";
import { counted } from "../widgets/wording.ts";
import { showDialog } from "./dialogs.ts";
import type { Companions, FileReading } from "./reader.worker.ts";
import { readInWorker } from "./reading.ts";

/** What the user has given to be opened. */
export interface Offer {
  readonly file: File;
  readonly companions: Companions;
  readonly page?: string;
}

interface Imported {
  readonly offer: Offer;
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
  untimed: "import-untimed",
};

onDocumentEvent(({ kind }) => {
  if (kind !== "opened") return;
  useImport.setState({ imported: undefined });
  for (const key of Object.values(NOTICES)) dismiss(key);
});

/** The open document stays as it is unless the whole file has been read. */
export async function importFile(offer: Offer): Promise<void> {
  const { file, companions, page } = offer;
  const reading = await readInWorker(file, (reader) => reader.read(file, companions, page));
  if (!reading) return;
  const { json, problems, pages = [], missing } = reading;
  if (missing) return showDialog({ kind: "companion", offer, missing });
  if (json === undefined) return refuse(offer, reading);

  const model: Model = JSON.parse(json);
  openModel({ ...model, name: model.name || file.name.replace(/(\.petri)?\.\w+$/, "") });
  useImport.setState({ imported: { offer, problems, pages } });
  for (const notice of remarksOn(offer, reading)) notify({ ...notice, sticky: true });
  if (!reading.needsLayout) return;
  if (model.elements.length <= MOST_LAID_OUT) return layOut();
  notify({
    message: `${file.name} lacks positions, so its nodes stand on a grid. Laying out so many takes long.`,
    action: { label: "Lay out", run: () => void layOut() },
  });
}

function* remarksOn(
  offer: Offer,
  { problems, pages = [], absent, untimed }: FileReading,
): Generator<Notice> {
  const { name } = offer.file;
  if (problems.length > 0) {
    yield {
      key: NOTICES.report,
      tone: "warning",
      message: `Opened ${name} with ${counted(problems.length, "remark")}.`,
      action: { label: "Import report", run: showReport },
    };
  }
  if (pages.length > 1 && offer.page === undefined) {
    yield {
      key: NOTICES.pages,
      message: `${name} holds ${pages.length} nets. This is ${pages[0]}.`,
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
  if (absent) {
    yield {
      key: NOTICES.absent,
      message: `${name} is open without ${absent}, where its measures would be.`,
      action: {
        label: "Add the file",
        run: () => showDialog({ kind: "companion", offer, missing: absent }),
      },
    };
  }
}

function playUntimed(): void {
  useSetup.setState({ kind: "untimed" });
  showMode("play");
}

function refuse(offer: Offer, { problems, pages }: FileReading): void {
  const title = `${offer.file.name} could not be opened`;
  const [first] = [...errorsIn(problems), ...problems];
  if (pages) {
    const refusal = `${offer.page ?? pages[0]} could not be opened. ${first.message}`;
    showDialog({ kind: "pages", offer, pages, refusal });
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
  if (imported) showDialog({ kind: "pages", offer: imported.offer, pages: imported.pages });
}

export function showReport(): void {
  const { imported } = useImport.getState();
  if (imported)
    showDialog({
      kind: "report",
      title: `Import report for ${imported.offer.file.name}`,
      problems: imported.problems,
      opened: true,
    });
}
