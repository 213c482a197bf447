import type { Change, DraftView } from "../draft.ts";
import { withAncestors } from "../path.ts";
import type { LogicalProcess, Path } from "../types.ts";
import type { NameIndex } from "./properties/name-index.ts";

/** An LP without members, on the first processor that no other has. */
export function newLp(index: NameIndex): LogicalProcess {
  const used = new Set(index.draft.all("lp").map(({ processor }) => processor));
  let processor = 1;
  while (used.has(processor)) processor++;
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
