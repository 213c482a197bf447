import type { NamedElement, NameIndex } from "./name-index.ts";

const SEARCHED = [
  "place",
  "transition",
  "instance",
  "parameter",
  "colour",
  "colour-set",
  "variable",
  "queue",
  "lp",
] as const;

/** Elements on any sheet whose name holds the text: the same name first, then those that start so. */
export function findByName(index: NameIndex, text: string, most: number): NamedElement[] {
  const wanted = text.trim().toLowerCase();
  const ranks: NamedElement[][] = [[], [], []];
  for (const sheet of [undefined, ...index.draft.all("subnet").map(({ id }) => id)]) {
    for (const type of SEARCHED) {
      for (const name of index.namesOn(type, sheet)) {
        const at = name.toLowerCase().indexOf(wanted);
        if (at < 0) continue;
        const rank = ranks[at > 0 ? 2 : name.length > wanted.length ? 1 : 0];
        if (rank.length < most) rank.push(...index.named(type, sheet, name).slice(0, most));
      }
    }
  }
  return ranks.flat().slice(0, most);
}
