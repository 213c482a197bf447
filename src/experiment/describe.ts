import { listNames } from "../model/flat/checks.ts";
import { formatNumber } from "../stats/format.ts";
import type { Deadlock } from "./results.ts";

export function describeDeadlock({ time, marking }: Deadlock): string {
  const held = marking.map(({ name, colour, tokens }) =>
    [tokens, colour, "in", name].filter((word) => word !== null).join(" "),
  );
  const where = held.length > 0 ? `The marking is ${listNames(held, 20)}` : "No tokens are left";
  return `Deadlock at time ${formatNumber(time, 6)}: nothing can fire any more. ${where}.`;
}
