import { Draft } from "../../model/draft.ts";
import { NameIndex } from "../../model/edits/properties/names.ts";
import { iconified } from "../../model/subnets/iconify.ts";
import type { Id, Model, NetNode, Point } from "../../model/types.ts";
import type { XmlElement } from "../xml.ts";

/** What stands directly on the net or on one of its pages. */
export interface Sheet {
  readonly objects: readonly XmlElement[];
  readonly outer?: Sheet;
  /** The transition that it takes the place of, if it is a subprocess of WoPeD. */
  readonly refines?: XmlElement;
}

function byId(elements: readonly XmlElement[]): Map<string | undefined, XmlElement> {
  return new Map(elements.map((element) => [element.require("id"), element]));
}

/**
 * At any depth, and each before those inside it. WoPeD writes a subprocess as a transition and a page
 * of the same id. That page holds a net, which repeats the places that the transition stands between.
 */
export function sheetsOf(
  parent: XmlElement,
  outer?: Sheet,
  subprocess?: { readonly refines: XmlElement; readonly around: XmlElement },
): Sheet[] {
  const pages = parent.all("page");
  const withNet = byId(pages.filter((page) => page.all("net").length > 0));
  const refined = byId(parent.all("transition").filter((each) => withNet.has(each.get("id"))));
  const repeated = byId(subprocess?.around.all("place") ?? []);
  // One that has not been drawn yet stays a transition.
  const isDrawn = (id: string | undefined): boolean =>
    refined.has(id) && withNet.get(id)?.all("net", "transition").length !== 0;
  const objects = parent.children.filter((object) => {
    if (object.name === "place") return !repeated.has(object.get("id"));
    if (object.name === "transition") return !isDrawn(object.get("id"));
    return !isDrawn(object.get("source")) && !isDrawn(object.get("target"));
  });
  const sheet = { objects, outer, refines: subprocess?.refines };
  const inner = pages.flatMap((page) => {
    const id = page.get("id");
    const refines = withNet.get(id) === page && refined.get(id);
    if (!refines) return sheetsOf(page, sheet);
    return isDrawn(id) ? sheetsOf(page.all("net")[0], sheet, { refines, around: parent }) : [];
  });
  return [sheet, ...inner];
}

export interface Subprocess {
  readonly sheet: Sheet;
  readonly name: string;
  readonly at: Point | undefined;
  readonly nodes: readonly Id[];
}

/** Makes a subnet of each, with an instance where its transition stood. They come outermost first. */
export function withSubnets(model: Model, subprocesses: readonly Subprocess[]): Model {
  if (subprocesses.length === 0) return model;
  const draft = new Draft(model);
  const index = new NameIndex(draft);
  const instancesOn = new Map<Sheet | undefined, Id[]>();
  for (const { sheet, name, at, nodes } of subprocesses.toReversed()) {
    const members = [...nodes, ...(instancesOn.get(sheet) ?? [])].map(
      (id) => draft.get(id) as NetNode,
    );
    const { put = [], instance } = iconified(index, members, name, []);
    index.follow(draft.apply({ put: [...put, { ...instance, ...at }] }));
    instancesOn.set(sheet.outer, [...(instancesOn.get(sheet.outer) ?? []), instance.id]);
  }
  return draft.toModel();
}
