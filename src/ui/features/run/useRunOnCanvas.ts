import { useEffect } from "react";
import { showTokens, useLiveMarking } from "../../shared/state/liveMarking.ts";
import { isUnderWay, useRun } from "./store.ts";

/** Shows the run's marking on the canvas for as long as the calling component is mounted. */
export function useRunOnCanvas(): void {
  const slotsAt = useRun((state) => state.outline?.slotsAt);
  const tokens = useRun(({ frame, stale, status }) =>
    stale && !isUnderWay(status) ? undefined : frame?.tokens,
  );
  useEffect(() => {
    if (!slotsAt || !tokens) return;
    showTokens(slotsAt, tokens);
    return () => useLiveMarking.setState({ tokensAt: undefined });
  }, [slotsAt, tokens]);
}
