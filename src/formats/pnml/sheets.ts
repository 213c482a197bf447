import type { XmlElement } from "../xml.ts";
import { idOf } from "./labels.ts";

/** What stands directly on the net or on one of its pages. */
export interface Sheet {
  readonly objects: readonly XmlElement[];
  readonly outer?: Sheet;
  /** The transition that it takes the place of, if it is a subprocess of WoPeD. */
  readonly refines?: XmlElement;
}

function byId(elements: readonly XmlElement[]): Map<string | undefined, XmlElement> {
  return new Map(elements.map((element) => [idOf(element), element]));
}

/**
 * At any depth, and each before those inside it. WoPeD writes a subprocess as a transition and a page
 * of the same id. That page holds a net, which repeats the places that the transition stands between.
 */
export function sheetsOf(
  parent: XmlElement,
  outer?: Sheet,
  subprocess?: {
    readonly refines: XmlElement;
    readonly around: ReadonlyMap<string | undefined, XmlElement>;
  },
): Sheet[] {
  const pages = parent.all("page");
  const withNet = byId(pages.filter((page) => page.all("net").length > 0));
  const refined = byId(parent.all("transition").filter((each) => withNet.has(each.get("id"))));
  const around = byId(refined.size > 0 ? parent.all("place") : []);
  // One that has not been drawn yet stays a transition.
  const isDrawn = (id: string | undefined): boolean =>
    refined.has(id) && withNet.get(id)?.all("net", "transition").length !== 0;
  const objects = parent.children.filter((object) => {
    if (object.name === "place") return !subprocess?.around.has(object.get("id"));
    if (object.name === "transition") return !isDrawn(object.get("id"));
    return !isDrawn(object.get("source")) && !isDrawn(object.get("target"));
  });
  const sheet = { objects, outer, refines: subprocess?.refines };
  const inner = pages.flatMap((page) => {
    const id = page.get("id");
    const refines = withNet.get(id) === page && refined.get(id);
    if (!refines) return sheetsOf(page, sheet);
    return isDrawn(id) ? sheetsOf(page.all("net")[0], sheet, { refines, around }) : [];
  });
  return [sheet, ...inner];
}
