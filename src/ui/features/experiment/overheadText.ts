import type { RunReport } from "../../../experiment/results/results.ts";
import { counted } from "../../shared/widgets/format.ts";

const NOUNS = {
  windows: "window",
  nulls: "null",
  recoveries: "deadlock",
  conflictMessages: "conflict message",
  rollbacks: "rollback",
  antiMessages: "anti-message",
  migrations: "LP move",
} as const;

/** Such as "1,200 rollbacks, 35 anti-messages". */
export function overheadText(run: Pick<RunReport, keyof typeof NOUNS>): string {
  return Object.entries(NOUNS)
    .flatMap(([key, noun]) => {
      const count = run[key as keyof typeof NOUNS];
      return count > 0 ? counted(count, noun) : [];
    })
    .join(", ");
}
