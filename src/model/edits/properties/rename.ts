import { type Mention, renameMentions } from "../../../expression/mentions.ts";
import { CONSTANTS } from "../../../expression/operators.ts";
import { colourTableOf } from "../../colours/of-draft.ts";
import type { Change } from "../../draft.ts";
import type { Element, Instance } from "../../types.ts";
import { CELL_PARAMETERS } from "./edit-scope.ts";
import { mapExpressions, mentionsOf } from "./fields.ts";
import { Lookup, routesTo } from "./lookup.ts";
import { type NamedElement, type NameIndex, type SheetId, sheetOf } from "./name-index.ts";

const OF_COLOURS = ["colour", "colour-set", "variable"];

type Use = Pick<Mention, "role" | "name">;

/** How a name on a sheet reads once `target` is called `name`, or undefined if it means another. */
function respell(
  lookup: Lookup,
  sheet: SheetId,
  use: Use,
  target: NamedElement,
  name: string,
): string | undefined {
  if (use.role === "place") {
    const route = lookup
      .routes(sheet, use.name)
      .find((steps) => steps.some(({ node }) => node.id === target.id));
    return route
      ?.map(({ node, suffix }) => (node.id === target.id ? name : node.name) + suffix)
      .join("");
  }
  if (use.role === "transition" && sheetOf(target) !== undefined) return undefined;
  if (use.name !== target.name) return undefined;
  // In an inscription or a guard, a bare name may be any of these.
  const isBare = use.role === "parameter" && lookup.isOfColours(sheet, use.name);
  if (OF_COLOURS.includes(target.type)) return isBare || use.role === "colour" ? name : undefined;
  if (use.role !== target.type) return undefined;
  const isMeant =
    use.role !== "parameter" ||
    lookup.parameters(sheet, use.name).some(({ id }) => id === target.id);
  return isMeant ? name : undefined;
}

/** The names that an element uses, each with the sheet that it is looked up from. */
function usesIn(element: Element): [SheetId, Use][] {
  const uses = mentionsOf(element).map((use): [SheetId, Use] => [sheetOf(element), use]);
  if (element.type !== "instance") return uses;
  for (const { name } of element.overrides ?? [])
    uses.push([element.definition, { role: "parameter", name }]);
  return uses;
}

/** The elements whose expressions mean this place, instance, colour or parameter. */
export function dependants(index: NameIndex, target: NamedElement): Element[] {
  const lookup = new Lookup(index);
  return index
    .mentioning(target.name)
    .filter((element) =>
      usesIn(element).some(([sheet, use]) => respell(lookup, sheet, use, target, "") !== undefined),
    );
}

/** Gives an element a new name, in the expressions that mean it as well. */
export function rename(index: NameIndex, target: NamedElement, name: string): Change {
  const lookup = new Lookup(index);
  const respelt = (sheet: SheetId, use: Use): string =>
    respell(lookup, sheet, use, target, name) ?? use.name;
  const rewrite = (element: Element): Element => {
    const next = mapExpressions(element, (source) =>
      renameMentions(source, (mention) => respelt(sheetOf(element), mention)),
    );
    if (next.type !== "instance" || !next.overrides) return next;
    const overrides = next.overrides.map((override) => ({
      ...override,
      name: respelt(next.definition, { role: "parameter", name: override.name }),
    }));
    return { ...next, overrides };
  };
  const others = dependants(index, target).filter(({ id }) => id !== target.id);
  return { put: [{ ...target, name }, ...others].map(rewrite) };
}

/** Whether the new name would hide another sheet's element from an expression, or be hidden by it. */
function changesMeaning(index: NameIndex, target: NamedElement, name: string): boolean {
  const lookup = new Lookup(index);
  const role = target.type;
  if (role !== "place" && role !== "parameter") return false;
  const meanings = (sheet: SheetId, word: string): Element[] =>
    role === "place"
      ? lookup.routes(sheet, word).map(([first]) => first.node)
      : lookup.parameters(sheet, word);
  const seesBoth = (sheet: SheetId): boolean =>
    meanings(sheet, name).length > 0 &&
    meanings(sheet, target.name).some(({ id }) => id === target.id);
  return [target.name, name].some((word) =>
    index
      .mentioning(word)
      .flatMap(usesIn)
      .some(([sheet, use]) => use.role === role && use.name === word && seesBoth(sheet)),
  );
}

function isBuiltIn(index: NameIndex, name: string): boolean {
  if (CONSTANTS.has(name)) return true;
  return CELL_PARAMETERS.includes(name) && index.draft.all("instance").some(({ array }) => array);
}

/** A place beside the instance whose name would also lead to a place in the instance. */
function namedAsIfInside(index: NameIndex, instance: Instance, name: string): string | undefined {
  const leadsInside = (rest: string): boolean =>
    routesTo(index, instance.subnet, instance.name + rest).some(
      ([{ node }]) => node.id === instance.id,
    );
  return index.draft
    .all("place")
    .find(
      (place) =>
        place.subnet === instance.subnet &&
        place.name.startsWith(name) &&
        leadsInside(place.name.slice(name.length)),
    )?.name;
}

/** Variables, parameters and the colours of sets are all written bare. */
function namesake(index: NameIndex, target: NamedElement, name: string): string | undefined {
  const { classes, variables } = colourTableOf(index.draft);
  const isInSet = (word: string): boolean => classes.some(({ positions }) => positions.has(word));
  const { type } = target;
  if (type !== "variable" && type !== "parameter" && !(type === "colour" && isInSet(target.name)))
    return undefined;
  if (variables.has(name)) return "variable";
  if (isInSet(name)) return "colour";
  if (type === "parameter") return undefined;
  if (isBuiltIn(index, name) || index.named("parameter", undefined, name).length > 0)
    return "parameter";
  return name === "All" || index.named("colour-set", undefined, name).length > 0
    ? "colour set"
    : undefined;
}

/** Why an element cannot take this name, if it cannot. */
export function renameRefusal(
  index: NameIndex,
  target: NamedElement,
  name: string,
): string | undefined {
  if (name === "") return "A name is needed.";
  if (name === target.name) return undefined;
  if (index.named(target.type, sheetOf(target), name).length > 0)
    return `Another ${target.type.replace("-", " ")} is named ${name}.`;
  const rival = namesake(index, target, name);
  if (rival) return `A ${rival} is named ${name}, and an expression would confuse the two.`;
  if (target.type === "place" && routesTo(index, target.subnet, name).length > 0)
    return `A place inside a subnet goes by ${name}.`;
  const lookalike = target.type === "instance" && namedAsIfInside(index, target, name);
  if (lookalike) return `${lookalike} would be taken for a place inside it.`;
  if (target.type === "parameter" && isBuiltIn(index, name))
    return `${name} has a meaning of its own in this net.`;
  if (!changesMeaning(index, target, name)) return undefined;
  return `A ${target.type} on another sheet is named ${name}, and an expression would confuse the two.`;
}
