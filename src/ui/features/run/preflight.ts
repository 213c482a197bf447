// Finds out, before a run, whether there is a checkpoint and whether the regenerative method
// applies.

import { useEffect } from "react";
import { create } from "zustand";
import { documentJson, useDocument } from "../../shared/state/document.ts";
import { newCoordinator } from "./actions.ts";
import type { Preflight } from "./coordinator.worker.ts";
import { isUnderWay, useRun } from "./store.ts";

const PAUSE_MS = 250;
const UNKNOWN: Preflight = { checkpoint: undefined, noRegeneration: undefined };

/** Finding this out takes a pilot run, so it is done in a worker. */
export const usePreflight = create<Preflight>(() => UNKNOWN);

/** Call it from a component that is mounted while `usePreflight` is read. */
export function usePreflightUpToDate(): void {
  const revision = useDocument((state) => state.revision);
  const isBusy = useRun(({ status }) => isUnderWay(status));
  // biome-ignore lint/correctness/useExhaustiveDependencies: each revision is another net
  useEffect(() => {
    usePreflight.setState({ checkpoint: undefined });
    if (isBusy) return;
    let stop = (): void => clearTimeout(timer);
    const timer = setTimeout(async () => {
      const client = newCoordinator();
      stop = () => client.stop();
      const found = await client
        .call((coordinator) => coordinator.preflight(documentJson()))
        .catch(() => undefined);
      if (found) usePreflight.setState(found);
      stop();
    }, PAUSE_MS);
    return () => stop();
  }, [revision, isBusy]);
}
