import { create } from "zustand";

export interface Notice {
  /** A notice replaces an earlier one with its key. Default: the message. */
  readonly key?: string;
  /** Default: `info`. */
  readonly tone?: "info" | "warning" | "error";
  readonly message: string;
  /** Stays until dismissed. Default: only errors do. */
  readonly sticky?: boolean;
  readonly action?: { readonly label: string; run(): void };
}

const SHOWN_MS = 6000;
const MOST_SHOWN = 4;

export const useNotices = create<{ readonly notices: readonly Notice[] }>(() => ({ notices: [] }));

export function keyOf(notice: Notice): string {
  return notice.key ?? notice.message;
}

export function dismiss(key: string): void {
  useNotices.setState(({ notices }) => ({
    notices: notices.filter((notice) => keyOf(notice) !== key),
  }));
}

/** Shows a short message over the canvas. */
export function notify(notice: Notice): void {
  const others = useNotices.getState().notices.filter((other) => keyOf(other) !== keyOf(notice));
  useNotices.setState({ notices: [...others, notice].slice(-MOST_SHOWN) });
  if (notice.sticky ?? notice.tone === "error") return;
  setTimeout(() => {
    if (useNotices.getState().notices.includes(notice)) dismiss(keyOf(notice));
  }, SHOWN_MS);
}
