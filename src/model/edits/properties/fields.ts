// Sets a field of any element, and visits its expressions.

import { type Mention, mentionsIn } from "../../../expression/mentions.ts";
import type { Element, Expr, Law, QueueSpec, QueueUse, Timing } from "../../types.ts";

/** A copy with one field set. Undefined leaves the field out, as the document does with defaults. */
export function withField<T extends object, K extends keyof T>(value: T, key: K, field: T[K]): T {
  const copy = { ...value, [key]: field };
  if (field === undefined) delete copy[key];
  return copy;
}

type Rewrite = (source: Expr) => Expr;

/** Rewrites those of the named fields that are present. */
function mapFields<T extends object>(
  value: T,
  rewrites: { [K in keyof T]?: (field: NonNullable<T[K]>) => T[K] },
): T {
  const copy = { ...value };
  for (const key in rewrites) {
    const field = value[key];
    const rewrite = rewrites[key];
    if (field !== undefined && field !== null && rewrite) copy[key] = rewrite(field);
  }
  return copy;
}

function mapLaw(law: Law, expr: Rewrite): Law {
  const args = Object.entries(law.args).map(([name, arg]) => [
    name,
    typeof arg === "string" ? expr(arg) : arg.map((each) => expr(each)),
  ]);
  return mapFields(law, { args: () => Object.fromEntries(args), shift: expr });
}

function mapSpec<T extends QueueSpec>(spec: T, expr: Rewrite): T {
  return { ...spec, ...mapFields<QueueSpec>(spec, { servers: expr, quantum: expr }) };
}

function mapQueue(use: QueueUse, expr: Rewrite): QueueUse {
  return "shared" in use ? use : mapSpec(use, expr);
}

function mapTiming(timing: Timing, expr: Rewrite): Timing {
  if (timing.kind === "immediate") return timing;
  const timed = mapFields(timing, { delay: (law) => mapLaw(law, expr), servers: expr });
  return timed.kind === "three-phase" && timed.queue
    ? { ...timed, queue: mapQueue(timed.queue, expr) }
    : timed;
}

/** A copy of an element with every expression in it rewritten. */
export function mapExpressions(element: Element, expr: Rewrite): Element {
  const law = (value: Law): Law => mapLaw(value, expr);
  const count = <T extends { readonly count: Expr }>(terms: readonly T[]): T[] =>
    terms.map((term) => ({ ...term, count: expr(term.count) }));
  switch (element.type) {
    case "place":
      return mapFields(element, {
        tokens: (holdings) =>
          holdings.map((holding) =>
            mapFields(holding, { initial: expr, capacity: expr, service: law }),
          ),
        marking: expr,
        capacity: expr,
        queueing: (queueing) =>
          mapFields(queueing, { queue: (use) => mapQueue(use, expr), service: law }),
      });
    case "transition":
      return mapFields(element, {
        timing: (timing) => mapTiming(timing, expr),
        priorityFormula: expr,
        weight: expr,
        guard: expr,
        modes: (modes) =>
          modes.map((mode) => mapFields(mode, { weight: expr, guard: expr, delay: law })),
      });
    case "arc":
      return mapFields(element, { terms: count, inscription: expr });
    case "instance":
      return mapFields(element, {
        overrides: (overrides) => overrides.map((each) => ({ ...each, value: expr(each.value) })),
        array: (array) =>
          mapFields(array, {
            columns: expr,
            rows: expr,
            links: (links) =>
              links.map((link) => mapFields(link, { terms: count, inscription: expr })),
          }),
      });
    case "experiment":
      return mapFields(element, { condition: expr });
    case "parameter":
    case "measure":
    case "property":
      return { ...element, value: expr(element.value) };
    case "colour-set":
      return { ...element, definition: expr(element.definition) };
    case "queue":
      return mapSpec(element, expr);
    case "note":
    case "subnet":
    case "lp":
    case "layer":
    case "colour":
    case "variable":
    case "probe":
      return element;
  }
}

/** The names in all the expressions of an element. */
export function mentionsOf(element: Element): Mention[] {
  const mentions: Mention[] = [];
  mapExpressions(element, (source) => {
    for (const mention of mentionsIn(source)) mentions.push(mention);
    return source;
  });
  return mentions;
}
