// A lasso makes its LP at once. Whether that cuts a region is found out afterwards, in a worker.

import { create } from "zustand";
import { clustered, newLp, unclustered } from "../../../model/edits/clusters.ts";
import { withPriorities } from "../../../model/edits/priorities.ts";
import { messageOf } from "../../../model/problem.ts";
import type { Id, LogicalProcess, Path } from "../../../model/types.ts";
import {
  currentDraft,
  documentJson,
  edit,
  inOneStep,
  onDocumentEvent,
  useDocument,
} from "../../shared/state/document.ts";
import { changeExperiment } from "../../shared/state/experimentSettings.ts";
import { nameIndex } from "../../shared/state/names.ts";
import { notify } from "../../shared/widgets/notices.ts";
import type { LassoCheck } from "./checkLassos.ts";
import { regionsWorker } from "./regionsWorker.ts";

/** The latest lasso that cuts a region, which waits for the user to grow it or take it back. */
export const useCutLasso = create<{ readonly cut: LassoCheck | undefined }>(() => ({
  cut: undefined,
}));

/** The LPs that are not known to be whole, oldest first, each with the LPs that its lasso changed, as they were. */
const unsettled = new Map<Id, readonly LogicalProcess[]>();
let isChecking = false;

async function check(): Promise<void> {
  if (isChecking) return;
  isChecking = true;
  try {
    // The edit that calls for this is not over yet.
    await Promise.resolve();
    while (unsettled.size > 0) {
      const { revision } = useDocument.getState();
      const cuts = await regionsWorker().call((regions) =>
        regions.checkLassos(documentJson(), [...unsettled.keys()]),
      );
      if (useDocument.getState().revision !== revision) continue;
      for (const id of unsettled.keys())
        if (!cuts.some(({ lp }) => lp === id)) unsettled.delete(id);
      useCutLasso.setState({ cut: cuts.at(-1) });
      break;
    }
  } catch (error) {
    unsettled.clear();
    notify({ tone: "error", message: `The lasso could not be checked. ${messageOf(error)}` });
  }
  isChecking = false;
}

/** Without an LP, it makes a new one. */
export function commitLasso(lp: LogicalProcess | undefined, members: readonly Path[]): void {
  const target = lp ?? newLp(nameIndex());
  const draft = currentDraft();
  const change = clustered(draft, target, members);
  const touched = [...(change.put ?? []).map(({ id }) => id), ...(change.remove ?? [])];
  unsettled.delete(target.id);
  unsettled.set(
    target.id,
    touched.flatMap((id) => draft.find("lp", id) ?? []),
  );
  edit(`${lp ? "Reshape" : "Lasso"} ${target.name}`, change);
}

/** Does something about the lasso that cuts a region, and looks at the others again. */
function settle(action: (lp: LogicalProcess, cut: LassoCheck) => void): void {
  const { cut } = useCutLasso.getState();
  const lp = currentDraft().find("lp", cut?.lp);
  if (!cut || !lp) return;
  action(lp, cut);
  unsettled.delete(lp.id);
  useCutLasso.setState({ cut: undefined });
  void check();
}

export function growLasso(): void {
  settle((lp, { missing }) => {
    const members = [...lp.members, ...missing.map(({ path }) => path)];
    edit(`Grow ${lp.name}`, clustered(currentDraft(), lp, members));
  });
}

export function takeBackLasso(): void {
  settle((lp) =>
    edit(`Take back ${lp.name}`, unclustered(currentDraft(), lp, unsettled.get(lp.id) ?? [])),
  );
}

/** Keeps a lasso that separates the transitions of a conflict, and sets up the protocol that can run it. */
export function cutConflict(): void {
  settle((_, { conflict = [] }) =>
    inOneStep(() => {
      edit("Assign priorities", withPriorities(nameIndex(), conflict));
      changeExperiment({ protocol: "null-message" });
    }),
  );
}

onDocumentEvent((event) => {
  if (event.kind === "opened") unsettled.clear();
  if (useCutLasso.getState().cut) useCutLasso.setState({ cut: undefined });
  if (unsettled.size > 0) void check();
});
