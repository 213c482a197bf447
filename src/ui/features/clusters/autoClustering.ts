// Clusters the net in a worker. That goes on whichever panel is showing.

import { create } from "zustand";
import { changesBehaviourOrLps } from "../../../model/behaviour.ts";
import { reclustered } from "../../../model/edits/clusters.ts";
import { messageOf } from "../../../model/problem.ts";
import { currentDraft, documentJson, edit, onDocumentEvent } from "../../shared/state/document.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { counted } from "../../shared/widgets/format.ts";
import { notify } from "../../shared/widgets/notices.ts";
import type { WorkerClient } from "../../shared/workers/WorkerClient.ts";
import type { RegionsApi } from "./regions.worker.ts";
import { newRegionsWorker } from "./regionsWorker.ts";

interface ClusteringState {
  readonly processors: number;
  /** While it is under way. */
  readonly client: WorkerClient<RegionsApi> | undefined;
  /** Until the next edit. */
  readonly outcome: string | undefined;
}

export const useClustering = create<ClusteringState>(() => ({
  processors: Math.max(2, Math.min(8, navigator.hardwareConcurrency || 2)),
  client: undefined,
  outcome: undefined,
}));

export async function clusterAutomatically(): Promise<void> {
  const { processors } = useClustering.getState();
  const client = newRegionsWorker();
  useClustering.setState({ client });
  const outcome = await client
    .call((regions) => regions.cluster(documentJson(), processors))
    .then(
      ({ lps }) => {
        edit("Cluster automatically", reclustered(currentDraft(), lps));
        return `Made ${counted(lps.length, "LP")}.`;
      },
      (error) => `The net was not clustered. ${messageOf(error)}`,
    );
  client.stop();
  useClustering.setState({ client: undefined, outcome });
  if (useLayout.getState().panel !== "lps") notify({ message: outcome });
}

onDocumentEvent((event) => {
  const { client, outcome } = useClustering.getState();
  if (outcome) useClustering.setState({ outcome: undefined });
  const isOutdated = event.kind === "opened" || changesBehaviourOrLps(event.change, event.inverse);
  if (isOutdated) client?.stop("It was changed meanwhile.");
});
