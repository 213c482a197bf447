import type { Change, DraftView } from "../draft.ts";
import { withAncestors } from "../path.ts";
import type { LogicalProcess, Path } from "../types.ts";
import type { NameIndex } from "./properties/name-index.ts";

/** The first that no LP has. */
export function freeProcessor(draft: DraftView): number {
  const used = new Set(draft.all("lp").map(({ processor }) => processor));
  let processor = 1;
  while (used.has(processor)) processor++;
  return processor;
}

/** An LP without members, on a processor of its own. */
export function newLp(index: NameIndex): LogicalProcess {
  const processor = freeProcessor(index.draft);
  return {
    type: "lp",
    id: index.draft.freshId(),
    name: index.freshName("lp", undefined, "LP"),
    members: [],
    processor,
  };
}

/** Gives an LP exactly these members. Other LPs lose them, and one that is left empty goes. */
export function clustered(draft: DraftView, lp: LogicalProcess, members: readonly Path[]): Change {
  const taken = new Set(members);
  const isKept = (member: Path): boolean => !withAncestors(member).some((path) => taken.has(path));
  const changed = draft
    .all("lp")
    .filter((other) => other.id !== lp.id && !other.members.every(isKept))
    .map((other) => withMembers(other, other.members.filter(isKept)))
    .concat(withMembers(lp, [...taken]));
  return {
    put: changed.filter((each) => each.members.length > 0),
    remove: changed
      .filter((each) => each.members.length === 0 && draft.get(each.id))
      .map(({ id }) => id),
  };
}

/**
 * Gives back what an LP has taken, whatever has happened to the others since. `before` holds the LPs
 * that the taking changed, as they were.
 */
export function unclustered(
  draft: DraftView,
  lp: LogicalProcess,
  before: readonly LogicalProcess[],
): Change {
  const others = draft.all("lp").filter(({ id }) => id !== lp.id);
  const taken = new Set(others.flatMap(({ members }) => members));
  const put = before.flatMap((earlier) => {
    const now = others.find(({ id }) => id === earlier.id);
    const members = [
      ...(now?.members ?? []),
      ...earlier.members.filter((each) => !taken.has(each)),
    ];
    return members.length > 0 ? { ...(draft.find("lp", earlier.id) ?? earlier), members } : [];
  });
  return { put, remove: put.some(({ id }) => id === lp.id) ? [] : [lp.id] };
}

/** Puts these in place of all LPs that are not pinned. */
export function reclustered(
  draft: DraftView,
  made: readonly Pick<LogicalProcess, "members" | "processor" | "reason">[],
): Change {
  const taken = new Set(draft.all("lp").flatMap(({ name, pinned }) => (pinned ? name : [])));
  let number = 0;
  const put = made.map((lp): LogicalProcess => {
    do number++;
    while (taken.has(`LP${number}`));
    return { type: "lp", id: draft.freshId(), name: `LP${number}`, ...lp };
  });
  return { put, remove: draft.all("lp").flatMap(({ id, pinned }) => (pinned ? [] : id)) };
}

/** The reason for an LP no longer holds once its members are other ones. */
function withMembers(
  { reason: _reason, ...lp }: LogicalProcess,
  members: readonly Path[],
): LogicalProcess {
  return { ...lp, members };
}

/** The first keeps its name and processor. */
export function merged([first, ...others]: readonly LogicalProcess[]): Change {
  const members = [first, ...others].flatMap((lp) => lp.members);
  return { put: [withMembers(first, members)], remove: others.map(({ id }) => id) };
}
