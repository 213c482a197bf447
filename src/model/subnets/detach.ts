import { mentionsIn, renameMentions } from "../../expression/mentions.ts";
import { quoteName } from "../../expression/syntax.ts";
import type { Change } from "../draft.ts";
import { contentsOf, movedToSheet, relinked, shiftedBy } from "../edits/copying.ts";
import { onSheet } from "../edits/drawing.ts";
import { repathThrough } from "../edits/paths.ts";
import { CELL_PARAMETERS } from "../edits/properties/edit-scope.ts";
import { mapExpressions, mentionsOf } from "../edits/properties/fields.ts";
import { Lookup } from "../edits/properties/lookup.ts";
import type { NameIndex } from "../edits/properties/name-index.ts";
import { subscriptOf } from "../flat/cells.ts";
import { neighbourIndex } from "../flat/expand.ts";
import { boxAround, centreOf, heightOf, widthOf } from "../geometry/plane.ts";
import { onGrid } from "../geometry/shapes.ts";
import { cellStep, headOf } from "../path.ts";
import type { Element, Expr, Id, Instance, Path } from "../types.ts";

const CELL_MARGIN = 60;

interface Copy {
  readonly step: Path;
  readonly prefix: string;
  readonly ids: ReadonlyMap<Id, Id>;
  readonly elements: readonly Element[];
  /** Rewrites an expression of the subnet for this copy. */
  readonly respell: (source: Expr) => Expr;
}

/**
 * Replaces an instance by plain copies of what it holds, one per cell. They are named as their
 * results were, `Outer.Inner`, so expressions outside keep their meaning.
 */
export function detached(
  index: NameIndex,
  instance: Instance,
  [rows, columns]: readonly [number, number],
): Change {
  const { draft } = index;
  const { array, subnet: sheet } = instance;
  const contents = contentsOf(draft, instance.definition);
  const copies = Array.from({ length: rows * columns }, (_, cell) =>
    copyOf(index, instance, contents, cell, rows, columns),
  );
  const into = ({ ids }: Copy, inner: Path): Path =>
    (ids.get(headOf(inner)) ?? "") + inner.slice(headOf(inner).length);

  const links = (array?.links ?? []).flatMap(({ toward, ...link }) =>
    copies.flatMap((copy, cell): Element[] => {
      const other = copies[neighbourIndex(array?.shape, rows, columns, cell, toward) ?? -1];
      if (!other) return [];
      const ends = { place: into(other, link.place), transition: into(copy, link.transition) };
      return [
        mapExpressions(
          { type: "arc", id: draft.freshId(), ...onSheet(sheet), ...link, ...ends },
          copy.respell,
        ),
      ];
    }),
  );
  const nodesOf = ({ elements }: Copy): Id[] =>
    elements.filter((each) => "x" in each && "name" in each).map(({ id }) => id);
  const { put, remove } = repathThrough(draft, new Set([instance.id]), (path) => {
    const steps = path.split("/");
    const at = steps.findIndex((step) => headOf(step) === instance.id);
    const inner = steps.slice(at + 1).join("/");
    return copies
      .filter(({ step }) => steps[at] === step || steps[at] === instance.id)
      .flatMap((copy) => (inner ? into(copy, inner) : nodesOf(copy)))
      .map((rest) => [...steps.slice(0, at), rest].join("/"));
  });
  const claimed = new Set(put.flatMap((each) => (each.type === "lp" ? each.members : [])));
  const lps = (array?.lpPerCell && sheet === undefined ? copies : [])
    .map((copy) => ({
      name: copy.prefix.slice(0, -1),
      members: nodesOf(copy).filter((id) => !claimed.has(id)),
    }))
    .flatMap((lp): Element[] =>
      lp.members.length > 0 ? [{ type: "lp", id: draft.freshId(), ...lp }] : [],
    );
  return {
    put: [...copies.flatMap(({ elements }) => elements), ...links, ...put, ...lps],
    remove: [instance.id, ...remove],
  };
}

/**
 * Why it cannot be detached, if it cannot. Its places get longer names, which a subnet inside it cannot
 * follow: that one's expressions are shared with its other instances.
 */
export function detachRefusal(index: NameIndex, instance: Instance): string | undefined {
  const lookup = new Lookup(index);
  const innerOf = (subnet: Id): Id[] =>
    contentsOf(index.draft, subnet).flatMap((each) =>
      each.type === "instance" ? each.definition : [],
    );
  const nested = new Set(innerOf(instance.definition));
  for (const subnet of nested) {
    for (const inner of innerOf(subnet)) nested.add(inner);
    const mentions = contentsOf(index.draft, subnet).flatMap(mentionsOf);
    const outward = mentions.find(
      ({ role, name }) =>
        role === "place" &&
        lookup.routes(subnet, name).some(([{ node }]) => node.subnet === instance.definition),
    );
    const name = index.draft.find("subnet", subnet)?.name;
    if (outward)
      return `${instance.name} cannot be detached: subnet ${name} inside it counts the tokens in ${outward.name}. Detach the instances of ${name} first.`;
  }
  return undefined;
}

function copyOf(
  index: NameIndex,
  instance: Instance,
  contents: readonly Element[],
  cell: number,
  rows: number,
  columns: number,
): Copy {
  const { draft } = index;
  const { array, overrides = [], subnet: sheet } = instance;
  const [row, column] = [Math.floor(cell / columns), cell % columns];
  const prefix = `${instance.name}${subscriptOf(instance, row, column)}.`;
  const ids = new Map(contents.map(({ id }) => [id, draft.freshId()]));
  const position = new Map(
    array ? [cell, row, column].map((value, at) => [CELL_PARAMETERS[at], value]) : [],
  );
  const withPosition = (source: Expr): Expr =>
    mentionsIn(source).reduceRight((text, { role, name, start, end }) => {
      return role === "parameter" && position.has(name)
        ? text.slice(0, start) + position.get(name) + text.slice(end)
        : text;
    }, source);

  const namesOf = (...types: string[]): string[] =>
    contents.flatMap((each) => ("name" in each && types.includes(each.type) ? each.name : []));
  const parameters = new Set([...namesOf("parameter"), ...overrides.map(({ name }) => name)]);
  const nodes = new Set(namesOf("place", "instance"));
  const respell = (source: Expr): Expr =>
    withPosition(
      renameMentions(source, ({ role, name }) => {
        const isOwn =
          role === "parameter"
            ? parameters.has(name)
            : role === "place" && (nodes.has(name) || nodes.has(name.split(/[.[]/)[0]));
        return isOwn ? prefix + name : name;
      }),
    );

  const drawn = contents.filter((each) => "x" in each);
  const box = boxAround(drawn.length > 0 ? drawn : [instance], CELL_MARGIN);
  const by = onGrid({
    x: instance.x - centreOf(box).x + (column - (columns - 1) / 2) * widthOf(box),
    y: instance.y - centreOf(box).y + (row - (rows - 1) / 2) * heightOf(box),
  });
  const isOverridden = (each: Element): boolean =>
    each.type === "parameter" && overrides.some(({ name }) => name === each.name);
  const elements = contents
    .filter((each) => !isOverridden(each))
    .map((each): Element => {
      const copy = movedToSheet(shiftedBy(mapExpressions(relinked(each, ids), respell), by), sheet);
      if (copy.type !== "instance")
        return "name" in copy ? { ...copy, name: prefix + copy.name } : copy;
      // An inner instance saw these parameters by their short names.
      const hidden = (name: string): boolean =>
        index.named("parameter", copy.definition, name).length > 0 ||
        Boolean(copy.overrides?.some((own) => own.name === name));
      const inherited = [...parameters, ...(copy.array ? [] : position.keys())]
        .filter((name) => !hidden(name))
        .map((name) => ({ name, value: respell(quoteName(name)) }));
      const all = [...(copy.overrides ?? []), ...inherited];
      return { ...copy, name: prefix + copy.name, ...(all.length > 0 && { overrides: all }) };
    });
  const given = overrides.map(
    ({ name, value }): Element => ({
      type: "parameter",
      id: draft.freshId(),
      ...onSheet(sheet),
      name: prefix + name,
      value: withPosition(value),
    }),
  );
  return {
    step: array ? cellStep(instance.id, row, column) : instance.id,
    prefix,
    ids,
    elements: [...given, ...elements],
    respell,
  };
}
