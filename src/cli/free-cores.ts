import { cpus } from "node:os";

/** The system counts in hundredths of a second, so a shorter look says little. */
const LEAST_MILLISECONDS = 150;

/** The milliseconds that the cores have been idle, or have worked for this process. */
function available(): number {
  const { user, system } = process.cpuUsage();
  return cpus().reduce((sum, { times }) => sum + times.idle, (user + system) / 1000);
}

/** The function gives the cores that other programs have left free since it last had a fresh figure. */
export function watchFreeCores(): () => number {
  let last = { at: performance.now(), available: available(), free: Infinity };
  return () => {
    const at = performance.now();
    // Some systems list no cores.
    if (at - last.at < LEAST_MILLISECONDS || cpus().length === 0) return last.free;
    const now = available();
    last = { at, available: now, free: (now - last.available) / (at - last.at) };
    return last.free;
  };
}
