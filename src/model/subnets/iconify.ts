import { type Mention, renameMentions } from "../../expression/mentions.ts";
import type { Change, DraftView } from "../draft.ts";
import { arcsWithin } from "../edits/arrange.ts";
import { movedToSheet, unusedName } from "../edits/copying.ts";
import { onSheet } from "../edits/drawing.ts";
import { repathThrough } from "../edits/paths.ts";
import { mapExpressions, withField } from "../edits/properties/fields.ts";
import { Lookup } from "../edits/properties/lookup.ts";
import { type NameIndex, type SheetId, sheetOf } from "../edits/properties/name-index.ts";
import { boxAround, centreOf } from "../geometry/plane.ts";
import { onGrid } from "../geometry/shapes.ts";
import { headOf } from "../path.ts";
import type { Drawable, Element, Id, Instance, Path, Point } from "../types.ts";

/** The ends, among the elements, of the arcs that leave them. These must become ports. */
export function crossedPorts(draft: DraftView, elements: readonly Drawable[]): Path[] {
  const ids = new Set(elements.map(({ id }) => id));
  const ends = elements.flatMap(({ id }) =>
    draft.arcsAt(id).flatMap(({ place, transition }) => {
      const inside = [place, transition].filter((end) => ids.has(headOf(end)));
      return inside.length === 1 ? inside : [];
    }),
  );
  return [...new Set(ends)];
}

export function newInstance(
  index: NameIndex,
  sheet: SheetId,
  subnet: { id: Id; name: string },
  at: Point,
): Instance {
  const name = unusedName(subnet.name, (each) => index.named("instance", sheet, each).length > 0);
  return {
    type: "instance",
    id: index.draft.freshId(),
    ...onSheet(sheet),
    name,
    ...onGrid(at),
    definition: subnet.id,
  };
}

/** Makes elements of one sheet a subnet, and puts an instance of it in their place. The net does what it did. */
export function iconified(
  index: NameIndex,
  selected: readonly Drawable[],
  name: string,
  ports: readonly Path[],
): Change & { instance: Instance } {
  const { draft } = index;
  const nodes = selected.filter((element) => element.type !== "arc");
  const sheet = sheetOf(nodes[0]);
  const subnet = {
    type: "subnet",
    id: draft.freshId(),
    name,
    ports: [...new Set([...crossedPorts(draft, nodes), ...ports])],
  } as const;
  const instance = newInstance(index, sheet, subnet, centreOf(boxAround(nodes)));
  const inside = new Map(
    [...nodes, ...arcsWithin(draft, nodes)].map((element) => [element.id, element]),
  );

  const throughInstance = (path: Path): Path[] => [
    path
      .split("/")
      .map((step) => (inside.has(headOf(step)) ? `${instance.id}/${step}` : step))
      .join("/"),
  ];
  const changed = new Map<Id, Element>();
  for (const element of repathThrough(draft, new Set(inside.keys()), throughInstance).put) {
    const isCut = element.type === "arc" && element.subnet === sheet;
    changed.set(element.id, isCut ? withField(element, "bends", undefined) : element);
  }

  const names = new Set(nodes.flatMap((node) => ("name" in node ? node.name : [])));
  const holders = new Set(
    index.using(sheet ?? "").flatMap((each) => ("name" in each ? each.name : [])),
  );
  const lookup = new Lookup(index);
  const bare = (part: string | undefined): string => part?.replace(/\[[\d,]+\]$/, "") ?? "";
  const respell = (from: SheetId, { role, name: used }: Mention): string => {
    if (role !== "place" && role !== "transition") return used;
    if (from === sheet)
      return names.has(used) || names.has(bare(used.split(".")[0]))
        ? `${instance.name}.${used}`
        : used;
    // A subnet sees the places of the sheets that its instances stand on.
    if (role === "place" && lookup.routes(from, used).some(([first]) => inside.has(first.node.id)))
      return `${instance.name}.${used}`;
    const parts = used.split(".");
    return parts
      .map((part, at) =>
        names.has(bare(part)) && holders.has(bare(parts[at - 1]))
          ? `${instance.name}.${part}`
          : part,
      )
      .join(".");
  };
  for (const user of new Set([...names].flatMap((each) => index.mentioning(each)))) {
    const rewrite = (source: string): string =>
      renameMentions(source, (mention) => respell(sheetOf(user), mention));
    changed.set(user.id, mapExpressions(changed.get(user.id) ?? user, rewrite));
  }
  for (const [id, element] of inside) changed.set(id, movedToSheet(element, subnet.id));
  return { put: [subnet, instance, ...changed.values()], instance };
}
