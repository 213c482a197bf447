import {
  BookOpen,
  Download,
  FileOutput,
  FilePlus,
  FileStack,
  FileWarning,
  FolderOpen,
  History,
  Link,
  Ungroup,
} from "lucide-react";
import type { Command } from "../../shared/commands/command.ts";
import { saveFile } from "../../shared/files/download.ts";
import { currentDraft } from "../../shared/state/document.ts";
import { showMode } from "../../shared/state/layout.ts";
import { confirmIfUnsaved, showDialog } from "./dialogs.ts";
import { chooseFile } from "./FileInput.tsx";
import { showPages, showReport, useImport } from "./import.ts";
import { openBlank } from "./open.ts";

function startBlank(): void {
  openBlank();
  showMode("edit");
}

const group = "File";

/** The File menu shows those that are available, in this order. */
export const FILE_COMMANDS: readonly Command[] = [
  { id: "new", label: "New", group, icon: FilePlus, run: () => confirmIfUnsaved(startBlank) },
  {
    id: "open",
    label: "Open…",
    group,
    icon: FolderOpen,
    shortcuts: ["Mod+O"],
    whileTyping: true,
    run: chooseFile,
  },
  {
    id: "recent",
    label: "Recent models…",
    group,
    icon: History,
    run: () => showDialog({ kind: "recent" }),
  },
  {
    id: "examples",
    label: "Examples…",
    group,
    icon: BookOpen,
    run: () => showDialog({ kind: "examples" }),
  },
  {
    id: "save",
    label: "Save to a file",
    group,
    icon: Download,
    shortcuts: ["Mod+S"],
    whileTyping: true,
    run: saveFile,
  },
  {
    id: "export",
    label: "Export…",
    keywords: "image picture png svg tikz latex pnml",
    group,
    icon: FileOutput,
    run: () => showDialog({ kind: "export" }),
  },
  {
    id: "share",
    label: "Share a link…",
    group,
    icon: Link,
    run: () => showDialog({ kind: "share" }),
  },
  {
    id: "unfold",
    label: "Unfolded net…",
    keywords: "colours bindings symmetric",
    group,
    icon: Ungroup,
    available: () => currentDraft().all("colour-set").length > 0,
    run: () => showDialog({ kind: "unfold" }),
  },
  {
    id: "pages",
    label: "Other nets of this file…",
    group,
    icon: FileStack,
    available: () => (useImport.getState().imported?.pages.length ?? 0) > 1,
    run: showPages,
  },
  {
    id: "import-report",
    label: "Import report",
    group,
    icon: FileWarning,
    available: () => Boolean(useImport.getState().imported?.problems.length),
    run: showReport,
  },
];
