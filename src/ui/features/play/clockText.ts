import { formatNumber } from "../../../stats/format.ts";

export function clockText(time: number): string {
  return time === Infinity
    ? "∞"
    : formatNumber(time, time < 1000 ? 5 : Math.floor(Math.log10(time)) + 3);
}
