import { quoteName } from "../../expression/syntax.ts";
import type { Change } from "../draft.ts";
import { headOf, leafOf } from "../path.ts";
import type { Element, Id, Path } from "../types.ts";
import { withField } from "./properties/fields.ts";
import type { NameIndex } from "./properties/name-index.ts";

export interface Priority {
  /** Of a transition, from the top sheet. */
  readonly path: Path;
  readonly priority: number;
}

/** The copies of one transition get theirs from a new parameter, which their instances override. */
export function withPriorities(index: NameIndex, priorities: readonly Priority[]): Change {
  const { draft } = index;
  const put = new Map<Id, Element>();
  const taken = new Set(draft.all("parameter").map(({ name }) => name));
  for (const id of new Set(priorities.map(({ path }) => leafOf(path)))) {
    const transition = draft.find("transition", id);
    if (!transition) continue;
    const copies = priorities.filter(({ path }) => leafOf(path) === id);
    if (copies.length === 1) {
      put.set(
        id,
        withField({ ...transition, priority: copies[0].priority }, "priorityFormula", undefined),
      );
      continue;
    }
    let name = `${transition.name}Priority`;
    while (taken.has(name)) name += "_";
    taken.add(name);
    const parameter = draft.freshId();
    const value = String(transition.priority ?? Number(transition.timing.kind === "immediate"));
    put.set(parameter, { type: "parameter", id: parameter, name, value });
    put.set(
      id,
      withField({ ...transition, priorityFormula: quoteName(name) }, "priority", undefined),
    );
    for (const head of new Set(copies.map(({ path }) => headOf(path)))) {
      const instance = put.get(head) ?? draft.get(head);
      if (instance?.type !== "instance") continue;
      const byCell = copies
        .filter(({ path }) => headOf(path) === head)
        .reduce((others, { path, priority }) => {
          const [, row, column] = /^[^/]*@(\d+)\.(\d+)/.exec(path) ?? [];
          return row
            ? `if(row == ${row} && column == ${column}, ${priority}, ${others})`
            : String(priority);
        }, value);
      put.set(head, {
        ...instance,
        overrides: [...(instance.overrides ?? []), { name, value: byCell }],
      });
    }
  }
  return { put: [...put.values()] };
}
