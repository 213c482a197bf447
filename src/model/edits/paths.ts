// Rewrites the paths in arcs, ports, LPs and probes when the nodes that they lead to move or go.

import type { Change, DraftView } from "../draft.ts";
import { headOf } from "../path.ts";
import type { Connection, Element, Id, Path } from "../types.ts";
import { withRoute } from "./probe-route.ts";

/** What a path becomes: itself, others, or none if what it led to is gone. */
export type Repath = (path: Path) => readonly Path[];

function stepsOf(path: Path): Id[] {
  return path.split("/").map(headOf);
}

function repathed<T extends Connection>(connection: T, repath: Repath): T[] {
  return repath(connection.place).flatMap((place) =>
    repath(connection.transition).map((transition) => ({ ...connection, place, transition })),
  );
}

function pathsIn(element: Element): readonly Path[] {
  switch (element.type) {
    case "arc":
      return [element.place, element.transition];
    case "instance":
      return element.array?.links.flatMap(({ place, transition }) => [place, transition]) ?? [];
    case "subnet":
      return element.ports;
    case "lp":
      return element.members;
    case "probe": {
      const { through = [], avoiding = [] } = element.route ?? {};
      return [element.from.place, element.to.place, ...through, ...avoiding];
    }
    default:
      return [];
  }
}

/** An element with its paths replaced. An arc may become several, and an arc or LP may become none. */
export function withPaths(element: Element, repath: Repath, freshId: () => Id): Element[] {
  switch (element.type) {
    case "arc":
      return repathed(element, repath).map((arc, at) =>
        at === 0 ? arc : { ...arc, id: freshId() },
      );
    case "instance": {
      const { array } = element;
      return [
        array
          ? {
              ...element,
              array: { ...array, links: array.links.flatMap((link) => repathed(link, repath)) },
            }
          : element,
      ];
    }
    case "subnet":
      return [{ ...element, ports: element.ports.flatMap(repath) }];
    case "lp": {
      const members = element.members.flatMap(repath);
      return members.length > 0 ? [{ ...element, members }] : [];
    }
    case "probe": {
      // A probe outlives its place, and the list of problems says so.
      const [from, to] = [element.from, element.to].map((end) => ({
        ...end,
        place: repath(end.place)[0] ?? end.place,
      }));
      const through = element.route?.through?.flatMap(repath);
      const avoiding = element.route?.avoiding?.flatMap(repath);
      return [withRoute({ ...element, from, to }, { through, avoiding })];
    }
    default:
      return [element];
  }
}

/** Rewrites every path, on whatever sheet, that passes through one of these nodes. */
export function repathThrough(
  draft: DraftView,
  nodes: ReadonlySet<Id>,
  repath: Repath,
): Required<Omit<Change, "header">> {
  const isHit = (path: Path): boolean =>
    /[/@]/.test(path) ? stepsOf(path).some((id) => nodes.has(id)) : nodes.has(path);
  const instances = draft.all("instance");
  const arcs = new Set(
    [...nodes, ...instances.map(({ id }) => id)].flatMap((id) => draft.arcsAt(id)),
  );
  const put: Element[] = [];
  const remove: Id[] = [];
  for (const element of [
    ...arcs,
    ...instances,
    ...draft.all("subnet"),
    ...draft.all("lp"),
    ...draft.all("probe"),
  ]) {
    if (!pathsIn(element).some(isHit)) continue;
    const replaced = withPaths(
      element,
      (path) => (isHit(path) ? repath(path) : [path]),
      () => draft.freshId(),
    );
    if (replaced.length === 0) remove.push(element.id);
    put.push(...replaced);
  }
  return { put, remove };
}
