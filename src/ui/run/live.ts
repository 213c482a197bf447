import { useEffect } from "react";
import { useLive } from "../state/live.ts";
import { isUnderWay, useRun } from "./store.ts";

/** Shows the run's marking on the canvas for as long as the calling component is mounted. */
export function useRunOnCanvas(): void {
  const slotsAt = useRun((state) => state.outline?.slotsAt);
  const tokens = useRun(({ frame, stale, status }) =>
    stale && !isUnderWay(status) ? undefined : frame?.tokens,
  );
  useEffect(() => {
    if (!slotsAt || !tokens) return;
    useLive.setState({
      tokensAt: (place) =>
        (slotsAt.get(place) ?? []).map((slots) => ({
          colour: slots.colour,
          available: tokens[slots.tokens],
          queued: tokens[slots.queued] ?? 0,
        })),
    });
    return () => useLive.setState({ tokensAt: undefined });
  }, [slotsAt, tokens]);
}
