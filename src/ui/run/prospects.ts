import { useEffect } from "react";
import { create } from "zustand";
import { documentJson, useDocument } from "../state/document.ts";
import { newCoordinator } from "./actions.ts";
import type { Prospects } from "./coordinator.worker.ts";
import { isUnderWay, useRun } from "./store.ts";

const PAUSE_MS = 250;
const UNKNOWN: Prospects = { progress: undefined, noRegeneration: undefined };

/** What can be done with the net as it is. Finding out takes a pilot run, so it is done in a worker. */
export const useProspects = create<Prospects>(() => UNKNOWN);

/** Call it from a component that is mounted while the prospects are shown. */
export function useProspectsUpToDate(): void {
  const revision = useDocument((state) => state.revision);
  const isBusy = useRun(({ status }) => isUnderWay(status));
  // biome-ignore lint/correctness/useExhaustiveDependencies: each revision is another net
  useEffect(() => {
    useProspects.setState({ progress: undefined });
    if (isBusy) return;
    let stop = (): void => clearTimeout(timer);
    const timer = setTimeout(async () => {
      const link = newCoordinator();
      stop = () => link.stop();
      const found = await link
        .call((coordinator) => coordinator.prospects(documentJson()))
        .catch(() => undefined);
      if (found) useProspects.setState(found);
      stop();
    }, PAUSE_MS);
    return () => stop();
  }, [revision, isBusy]);
}
