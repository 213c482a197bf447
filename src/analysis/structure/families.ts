import type { Invariant } from "./structure.ts";

/** Semiflows that differ only in their colours or bindings. */
export interface Family {
  /** In the terms of the coloured net. */
  readonly text: string;
  readonly members: readonly Invariant[];
}

export function familiesOf(flows: readonly Invariant[]): Family[] {
  const families = new Map<string, { text: string; members: Invariant[] }>();
  for (const flow of flows) {
    const counts = new Map<string, number>();
    for (const { name, weight } of flow.terms) {
      const term = (weight === 1 ? "" : `${weight} `) + name.replace(/\[[^[]*\]$/, "");
      counts.set(term, 1 + (counts.get(term) ?? 0));
    }
    const terms = Array.from(counts, ([term, count]) =>
      count === 1 ? term : `${term} (${count} colours)`,
    );
    const text = terms.join(" + ") + (/ = [^=\]]*$/.exec(flow.text)?.[0] ?? "");
    if (!families.get(text)?.members.push(flow)) families.set(text, { text, members: [flow] });
  }
  return [...families.values()];
}
